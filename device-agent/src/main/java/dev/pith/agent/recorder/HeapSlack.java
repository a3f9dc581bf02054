package dev.pith.agent.recorder;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import org.slf4j.LoggerFactory;

/**
 * The agent's JVM options keep the heap within a few percent of what is live. A large heap that grows in such steps
 * would be collected whole at each, so an agent with many channels asks for more slack.
 */
final class HeapSlack {
    /** By {@link HeapBudget}'s count, about a thousand channels. */
    private static final long WANTED_FROM_BYTES = 16 << 20;

    private HeapSlack() {}

    static void allowFor(long streamBytes) {
        if (streamBytes >= WANTED_FROM_BYTES) {
            widen();
        }
    }

    private static void widen() {
        try {
            HotSpotDiagnosticMXBean jvm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
            raise(jvm, "MaxHeapFreeRatio", 40);
            raise(jvm, "MinHeapFreeRatio", 25);
        } catch (IllegalArgumentException notHotSpot) {
            LoggerFactory.getLogger(HeapSlack.class).debug("This JVM sizes its heap in its own way.", notHotSpot);
        }
    }

    private static void raise(HotSpotDiagnosticMXBean jvm, String option, int percent) {
        if (Integer.parseInt(jvm.getVMOption(option).getValue()) < percent) {
            jvm.setVMOption(option, Integer.toString(percent));
        }
    }
}
