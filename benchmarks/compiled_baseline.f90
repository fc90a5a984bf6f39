!> What a modeller would do instead of coupling msebudget: the budget's arithmetic inside the model.
!> It is one thread on ModelE3's grid, with daily sums, and with no checks and no output.
!> It prints a checksum, and then the median seconds of a step.
program compiled_baseline
  use, intrinsic :: iso_fortran_env, only: wp => real64, int64
  implicit none

  integer, parameter :: lons = 144, lats = 90, layers = 110, schemes = 4, timed = 41
  real(wp), parameter :: gravity = 9.80665_wp, rd = 287.04873_wp, cp = 1002.88098_wp
  real(wp), parameter :: lv = 2.5e6_wp, lf = 3.34e5_wp, earth = 6.371e6_wp, seconds = 1800
  integer, parameter :: dse = 1, mse = 2

  type :: boundary
    real(wp), allocatable, dimension(:, :, :) :: t, qv, qi, u, v
    real(wp), allocatable :: ps(:, :), energy(:, :, :)
  end type boundary

  !> One layer, with a ring of neighbours. Beyond the poles the ring repeats the last row.
  type :: layer
    real(wp), dimension(0:lons + 1, 0:lats + 1) :: p, log_p, phi, s, h
  end type layer

  type(boundary) :: at(0:schemes)
  type(layer), save :: window(0:2)
  real(wp), save :: a(0:layers), b(0:layers), zs(lons, lats), per_dx(lats), per_dy(lats)
  real(wp), save :: work(lons, lats), advection(lons, lats, 2), lowest(lons, lats, 2)
  real(wp), save :: increments(lons, lats, schemes, 2) = 0, transport(lons, lats, 4, 2) = 0
  real(wp) :: took(timed)
  integer(int64) :: began, ended, ticks
  integer :: step, n

  call set_up()
  do step = 1, timed
    at(schemes)%ps(:, step) = at(schemes)%ps(:, step) + 0.5_wp
    call system_clock(began, ticks)
    do n = 0, schemes
      call integrate(at(n)%t, at(n)%qv, at(n)%qi, at(n)%ps, at(n)%energy)
    end do
    work = 0
    advection = 0
    lowest = 0
    call differentiate(at(schemes - 1))
    call differentiate(at(schemes))
    call add_to_day(dse)
    call add_to_day(mse)
    call system_clock(ended)
    took(step) = real(ended - began, wp)/real(ticks, wp)
  end do
  print '(es24.16)', sum(increments) + sum(transport)
  print '(f9.6)', minval(took, [(2*count(took <= took(n)) >= timed, n=1, timed)])

contains

  subroutine set_up()
    real(wp), parameter :: degree = atan(1.0_wp)/45
    integer, parameter :: flat = 36
    integer :: j, k, m

    do k = 0, layers
      b(k) = real(max(0, k - flat), wp)/(layers - flat)
      a(k) = 15000*min(1 - b(k), (1/1500.0_wp)**(1 - real(k, wp)/flat))
    end do
    do j = 1, lats
      per_dx(j) = 1/(earth*cos((2*j - 91)*degree)*5*degree)
      per_dy(j) = 1/(earth*merge(2, 4, j == 1 .or. j == lats)*degree)
    end do
    call random_number(zs)
    do m = 0, schemes
      call fill(at(m)%t, 250.0_wp, 1.0_wp)
      call fill(at(m)%qv, 1e-3_wp, 1e-4_wp)
      call fill(at(m)%qi, 0.0_wp, 1e-5_wp)
      if (m >= schemes - 1) call fill(at(m)%u, -5.0_wp, 25.0_wp)
      if (m >= schemes - 1) call fill(at(m)%v, -5.0_wp, 10.0_wp)
      allocate (at(m)%energy(lons, lats, 2))
      at(m)%ps = 1e5_wp - 12*zs
    end do
  end subroutine set_up

  subroutine fill(field, least, span)
    real(wp), allocatable, intent(out) :: field(:, :, :)
    real(wp), intent(in) :: least, span

    allocate (field(lons, lats, layers))
    call random_number(field)
    field = least + span*field
  end subroutine fill

  !> Column DSE and MSE.
  subroutine integrate(t, qv, qi, ps, energy)
    real(wp), intent(in), dimension(lons*lats, layers) :: t, qv, qi
    real(wp), intent(in) :: ps(lons*lats)
    real(wp), intent(out) :: energy(lons*lats, 2)
    real(wp) :: mass
    integer :: i, k

    energy(:, dse) = reshape(zs, [lons*lats])*ps
    energy(:, mse) = 0
    do k = 1, layers
      do i = 1, lons*lats
        mass = (a(k) - a(k - 1) + (b(k) - b(k - 1))*ps(i))/gravity
        energy(i, dse) = energy(i, dse) + mass*cp*t(i, k)
        energy(i, mse) = energy(i, mse) + mass*(lv*qv(i, k) - lf*qi(i, k))
      end do
    end do
    energy(:, mse) = energy(:, mse) + energy(:, dse)
  end subroutine integrate

  !> Adds this boundary's half of the terms with a gradient, from the ground up.
  subroutine differentiate(state)
    type(boundary), intent(in) :: state
    real(wp), save :: interface_phi(lons, lats)
    integer :: k

    interface_phi = gravity*zs
    call rise(layers, state%t, state%qv, state%qi, state%ps, interface_phi, window(mod(layers, 3)))
    lowest(:, :, dse) = lowest(:, :, dse) + window(mod(layers, 3))%s(1:lons, 1:lats)/2
    lowest(:, :, mse) = lowest(:, :, mse) + window(mod(layers, 3))%h(1:lons, 1:lats)/2
    do k = layers, 1, -1
      if (k > 1) then
        call rise(k - 1, state%t, state%qv, state%qi, state%ps, interface_phi, window(mod(k - 1, 3)))
      end if
      call advect(k, state%t, state%u, state%v, state%ps, window(mod(max(k - 1, 1), 3)), &
                  window(mod(k, 3)), window(mod(min(k + 1, layers), 3)))
    end do
  end subroutine differentiate

  !> The hydrostatics of Simmons and Burridge (1981).
  subroutine rise(k, t, qv, qi, ps, interface_phi, x)
    integer, intent(in) :: k
    real(wp), intent(in), dimension(lons, lats, layers) :: t, qv, qi
    real(wp), intent(in) :: ps(lons, lats)
    real(wp), intent(inout) :: interface_phi(lons, lats)
    type(layer), intent(inout) :: x
    real(wp) :: top, bottom, depth
    integer :: i, j

    do j = 1, lats
      do i = 1, lons
        top = a(k - 1) + b(k - 1)*ps(i, j)
        bottom = a(k) + b(k)*ps(i, j)
        depth = log(bottom/top)
        x%p(i, j) = 0.5_wp*(top + bottom)
        x%log_p(i, j) = log(x%p(i, j))
        x%phi(i, j) = interface_phi(i, j) + rd*t(i, j, k)*(1 - depth*top/(bottom - top))
        x%s(i, j) = x%phi(i, j) + cp*t(i, j, k)
        x%h(i, j) = x%s(i, j) + lv*qv(i, j, k) - lf*qi(i, j, k)
        interface_phi(i, j) = interface_phi(i, j) + rd*t(i, j, k)*depth
      end do
    end do
    call surround(x%p)
    call surround(x%log_p)
    call surround(x%phi)
    call surround(x%s)
    call surround(x%h)
  end subroutine rise

  subroutine surround(field)
    real(wp), intent(inout) :: field(0:lons + 1, 0:lats + 1)

    field([0, lons + 1], :) = field([lons, 1], :)
    field(:, 0) = field(:, 1)
    field(:, lats + 1) = field(:, lats)
  end subroutine surround

  subroutine advect(k, t, u, v, ps, over, x, under)
    integer, intent(in) :: k
    real(wp), intent(in), dimension(lons, lats, layers) :: t, u, v
    real(wp), intent(in) :: ps(lons, lats)
    type(layer), intent(in) :: over, x, under
    real(wp) :: half_mass, east, north, climb
    integer :: i, j

    do j = 1, lats
      do i = 1, lons
        half_mass = (a(k) - a(k - 1) + (b(k) - b(k - 1))*ps(i, j))*(0.5_wp/gravity)
        east = half_mass*per_dx(j)*u(i, j, k)
        north = half_mass*per_dy(j)*v(i, j, k)
        climb = along(x%p, i, j, east, north)/(under%p(i, j) - over%p(i, j))
        work(i, j) = work(i, j) + along(x%phi, i, j, east, north) &
                     + rd*t(i, j, k)*along(x%log_p, i, j, east, north)
        advection(i, j, dse) = advection(i, j, dse) - along(x%s, i, j, east, north) &
                               + climb*(under%s(i, j) - over%s(i, j))
        advection(i, j, mse) = advection(i, j, mse) - along(x%h, i, j, east, north) &
                               + climb*(under%h(i, j) - over%h(i, j))
      end do
    end do
  end subroutine advect

  pure real(wp) function along(field, i, j, east, north)
    real(wp), intent(in) :: field(0:lons + 1, 0:lats + 1), east, north
    integer, intent(in) :: i, j

    along = east*(field(i + 1, j) - field(i - 1, j)) + north*(field(i, j + 1) - field(i, j - 1))
  end function along

  !> Each scheme's increment, then pressure work, flux convergence and the two advections.
  subroutine add_to_day(x)
    integer, intent(in) :: x
    real(wp), save :: convergence(lons, lats)
    integer :: m

    do m = 1, schemes
      increments(:, :, m, x) = increments(:, :, m, x) &
                               + (at(m)%energy(:, :, x) - at(m - 1)%energy(:, :, x))/seconds
    end do
    convergence = (at(schemes)%energy(:, :, x) - at(schemes - 1)%energy(:, :, x))/seconds - work
    transport(:, :, 1, x) = transport(:, :, 1, x) + work
    transport(:, :, 2, x) = transport(:, :, 2, x) + convergence
    transport(:, :, 3, x) = transport(:, :, 3, x) + advection(:, :, x)
    transport(:, :, 4, x) = transport(:, :, 4, x) + convergence - advection(:, :, x) &
                            - lowest(:, :, x)*(at(schemes)%ps - at(schemes - 1)%ps)/(gravity*seconds)
  end subroutine add_to_day
end program compiled_baseline
