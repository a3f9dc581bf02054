package dev.pith.gateway.ingest;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.codec.message.Message;
import java.util.List;
import org.junit.jupiter.api.Test;

class FairQueueTest {
    private static final int MAX_BYTES = 4 << 20;
    private static final byte[] FULL = new byte[Message.MAX_BYTES];
    private static final byte[] SMALL = new byte[100];

    private final FairQueue queue = new FairQueue(MAX_BYTES);

    @Test
    void aLiveDeviceWaitsBehindOneMessageOfABacklogAndNotBehindAll() {
        fill("backlog");
        assertTrue(queue.offer(new Incoming("live", SMALL)));
        List<String> order =
                queue.take(MAX_BYTES).stream().map(Incoming::sender).toList();
        assertEquals(List.of("backlog", "live", "backlog"), order.subList(0, 3));
        assertEquals(0, queue.bytes());
    }

    @Test
    void aFleetOfBacklogsLeavesRoomForLiveDevicesWithinTheBound() {
        for (int device = 0; device < 100; device++) {
            fill("backlog-" + device);
        }
        assertFalse(queue.offer(new Incoming("another-backlog", FULL)));
        int live = 0;
        while (queue.offer(new Incoming("live-" + live, SMALL))) {
            live++;
        }
        assertTrue(live > 2_000, live + " live devices found room");
        assertTrue(queue.bytes() <= MAX_BYTES);
    }

    private void fill(String sender) {
        for (int message = 0; message < 100; message++) {
            queue.offer(new Incoming(sender, FULL));
        }
    }
}
