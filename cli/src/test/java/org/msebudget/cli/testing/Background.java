package org.msebudget.cli.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.msebudget.core.testing.Command;

/** A process that runs beside a test, and is killed when the test is done with it. */
public final class Background implements AutoCloseable {
  private final Path output;
  private final Process process;

  public Background(ProcessBuilder builder) throws IOException {
    output = Files.createTempFile("background", ".out");
    process = builder.redirectErrorStream(true).redirectOutput(output.toFile()).start();
  }

  /** What it has printed so far, on both streams. */
  public String output() {
    try {
      return new String(Files.readAllBytes(output), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Waits for the pattern to be printed, and returns its last group, or all of it. */
  public String await(String regex) {
    Pattern pattern = Pattern.compile(regex);
    Eventually.until(regex, () -> pattern.matcher(output()).find() || !process.isAlive());
    Matcher found = pattern.matcher(output());
    assertThat(found.find()).as("%s in %s", regex, output()).isTrue();
    return found.group(found.groupCount());
  }

  public boolean isAlive() {
    return process.isAlive();
  }

  /** Waits for it to end, and returns its exit status. */
  public int finish() throws InterruptedException {
    assertThat(process.waitFor(3, TimeUnit.MINUTES)).as("ended: %s", output()).isTrue();
    return process.exitValue();
  }

  public ProcessHandle handle() {
    return process.toHandle();
  }

  /** SIGTERM, and then its exit status. */
  public int stop() throws InterruptedException {
    process.destroy();
    return finish();
  }

  /** Stops it, as a suspended node would, until the result is closed. */
  public AutoCloseable pause() throws Exception {
    Command.run("sh", "-c", "kill -STOP " + process.pid()).ok();
    return () -> Command.run("sh", "-c", "kill -CONT " + process.pid()).ok();
  }

  /** kill -9. */
  public void kill() {
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly().onExit().join();
  }

  @Override
  public void close() throws IOException {
    kill();
    Files.deleteIfExists(output);
  }
}
