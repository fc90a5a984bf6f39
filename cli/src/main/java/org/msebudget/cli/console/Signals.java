package org.msebudget.cli.console;

import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;

/** Handlers of the system's signals. The JDK exports Signal for this, but javac warns of it. */
public final class Signals {
  /** How far apart the processes of a job may get the same signal. */
  public static final Duration SPREAD = Duration.ofMillis(300);

  private Signals() {}

  /**
   * Runs {@code action}, in a new thread, at each signal of a name such as TERM. Signals that come
   * together count as one: {@code timeout} sends its signal to a process and then to its group.
   *
   * @return what puts the earlier handler back
   */
  public static Runnable handle(String name, Runnable action) {
    AtomicLong cameAt = new AtomicLong(System.nanoTime() - SPREAD.toNanos());
    try {
      Class<?> type = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      Object proxy =
          Proxy.newProxyInstance(
              Signals.class.getClassLoader(),
              new Class<?>[] {handler},
              (self, method, args) -> {
                if (!method.getName().equals("handle")) {
                  return method.invoke(action, args);
                }
                long now = System.nanoTime();
                if (now - cameAt.getAndSet(now) >= SPREAD.toNanos()) {
                  action.run();
                }
                return null;
              });
      Method install = type.getMethod("handle", type, handler);
      Object signal = type.getConstructor(String.class).newInstance(name);
      Object earlier = install.invoke(null, signal, proxy);
      return () -> {
        try {
          install.invoke(null, signal, earlier);
        } catch (ReflectiveOperationException e) {
          throw new IllegalStateException("cannot put back the handler of SIG" + name, e);
        }
      };
    } catch (ReflectiveOperationException e) {
      // Then the signal ends the process as a kill does, which what is stored survives.
      return () -> {};
    }
  }
}
