package org.sparkbmc.benchmark;

import static java.util.Objects.requireNonNull;

import com.sun.management.GarbageCollectionNotificationInfo;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.lang.management.MemoryUsage;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import javax.management.NotificationEmitter;
import javax.management.openmbean.CompositeData;
import org.sparkbmc.engine.store.Json;

/** One measured process. It prints its figures, with its peak heap, as JSON. */
final class Contender {
  private static final AtomicLong PEAK = new AtomicLong();

  private Contender() {}

  public static void main(String[] arguments) throws IOException {
    watchHeap();
    String[] rest = Arrays.copyOfRange(arguments, 1, arguments.length);
    Figures figures =
        switch (arguments[0]) {
          case "empty" -> StartupSuite.emptyJob();
          case "command" -> Bench.command((Object[]) rest);
          case "als-job" -> MovieLensSuite.alsJob(rest[0], rest[1], Integer.parseInt(rest[2]));
          case "large" ->
              LargeSuite.ours(rest[0], Integer.parseInt(rest[1]), LargeSuite.Work.valueOf(rest[2]));
          case "large-als" -> LargeSuite.als(rest[0], Integer.parseInt(rest[1]));
          case "lists" -> ListsSuite.ours(rest[0]);
          case "lists-als" -> ListsSuite.als(rest[0], Integer.parseInt(rest[1]));
          default -> throw new IllegalArgumentException(arguments[0]);
        };
    figures.values().putIfAbsent("heapMb", peakHeapMb());
    System.out.println(Json.PLAIN.writeValueAsString(figures.values()));
  }

  /** The most heap that was in use right after a collection. */
  static double peakHeapMb() {
    return PEAK.get() / 1048576.0;
  }

  private static void watchHeap() {
    List<String> heap =
        ManagementFactory.getMemoryPoolMXBeans().stream()
            .filter(pool -> pool.getType() == MemoryType.HEAP)
            .map(pool -> pool.getName())
            .toList();
    ManagementFactory.getGarbageCollectorMXBeans()
        .forEach(
            collector ->
                ((NotificationEmitter) collector)
                    .addNotificationListener(
                        (notification, unused) -> {
                          Map<String, MemoryUsage> after =
                              GarbageCollectionNotificationInfo.from(
                                      (CompositeData) notification.getUserData())
                                  .getGcInfo()
                                  .getMemoryUsageAfterGc();
                          PEAK.accumulateAndGet(
                              heap.stream()
                                  .mapToLong(pool -> requireNonNull(after.get(pool)).getUsed())
                                  .sum(),
                              Math::max);
                        },
                        null,
                        null));
  }
}
