package org.msebudget.core.mesh;

/**
 * A vector from the planet's centre, in radii. Its functions are StrictMath's, so that every
 * machine finds the same neighbours and weights.
 */
record Vector3(double x, double y, double z) {
  /** The point at a latitude and longitude in degrees. */
  static Vector3 at(double lat, double lon) {
    double cos = StrictMath.cos(Math.toRadians(lat));
    return new Vector3(
        cos * StrictMath.cos(Math.toRadians(lon)),
        cos * StrictMath.sin(Math.toRadians(lon)),
        StrictMath.sin(Math.toRadians(lat)));
  }

  /** The eastward direction at a longitude, which holds on a pole too. */
  static Vector3 east(double lon) {
    return new Vector3(
        -StrictMath.sin(Math.toRadians(lon)), StrictMath.cos(Math.toRadians(lon)), 0);
  }

  double lat() {
    return Math.toDegrees(StrictMath.atan2(z, Math.sqrt(x * x + y * y)));
  }

  /** The longitude within 180 degrees of {@code near}. */
  double lon(double near) {
    return near + Math.IEEEremainder(Math.toDegrees(StrictMath.atan2(y, x)) - near, 360);
  }

  double along(int axis) {
    return axis == 0 ? x : axis == 1 ? y : z;
  }

  double dot(Vector3 other) {
    return x * other.x + y * other.y + z * other.z;
  }

  Vector3 cross(Vector3 other) {
    return new Vector3(
        y * other.z - z * other.y, z * other.x - x * other.z, x * other.y - y * other.x);
  }

  /** {@code this + factor other} */
  Vector3 plus(double factor, Vector3 other) {
    return new Vector3(x + factor * other.x, y + factor * other.y, z + factor * other.z);
  }

  Vector3 unit() {
    double length = Math.sqrt(dot(this));
    return new Vector3(x / length, y / length, z / length);
  }

  double squaredDistance(Vector3 other) {
    Vector3 difference = plus(-1, other);
    return difference.dot(difference);
  }

  /** The steradians of the triangle from here to a and b; negative if it runs clockwise. */
  double triangle(Vector3 a, Vector3 b) {
    double volume = dot(a.plus(-1, this).cross(b.plus(-1, this)));
    return 2 * StrictMath.atan2(volume, 1 + dot(a) + a.dot(b) + dot(b));
  }
}
