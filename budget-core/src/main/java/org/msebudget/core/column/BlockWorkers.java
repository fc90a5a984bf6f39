package org.msebudget.core.column;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Shares numbered blocks among threads, each of which has a kernel of its own. */
final class BlockWorkers<K> {
  /** A block's working set should stay in a core's own cache. */
  static final int BLOCK_CELLS = 2400;

  private final List<K> kernels;

  BlockWorkers(int blocks, int threads, Supplier<K> kernel) {
    kernels = Stream.generate(kernel).limit(Math.max(1, Math.min(threads, blocks / 2))).toList();
  }

  void forEachBlock(int blocks, ObjIntConsumer<K> work) {
    AtomicInteger next = new AtomicInteger();
    (kernels.size() > 1 ? kernels.parallelStream() : kernels.stream())
        .forEach(
            kernel -> {
              for (int b = next.getAndIncrement(); b < blocks; b = next.getAndIncrement()) {
                work.accept(kernel, b);
              }
            });
  }
}
