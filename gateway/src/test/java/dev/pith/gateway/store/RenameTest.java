package dev.pith.gateway.store;

import static dev.pith.gateway.store.Sender.counting;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.codec.frame.EncoderOptions;
import dev.pith.codec.frame.FrameEncoder;
import dev.pith.codec.frame.Rows;
import dev.pith.codec.message.ClockState;
import dev.pith.codec.message.Message;
import dev.pith.codec.message.Report;
import dev.pith.gateway.ingest.Incoming;
import dev.pith.gateway.ingest.Ingest;
import dev.pith.gateway.ingest.IngestLimits;
import dev.pith.gateway.store.block.DeviceLock;
import dev.pith.gateway.store.sql.Sql;
import dev.pith.testing.Await;
import java.io.IOException;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Through the real ingest, since it is ingest that must know a device again. */
@ParameterizedClass
@EnumSource(StoreFixture.Engine.class)
class RenameTest extends StoreFixture {
    private static final int ROWS_PER_FRAME = 10;

    RenameTest(Engine engine) {
        super(engine);
    }

    @Test
    void aRenamedDeviceGoesOnUnderTheNewNameAlsoOnANewBoard() throws IOException {
        send("old", 1, 7, 2, false);
        store.devices().rename("old", "new");

        send("old", 1, 7, 5, true);
        send("old", 2, 8, 1, false);
        store.catchUp();

        assertEquals(Map.of("new", 60L), rowsByDevice());
    }

    @Test
    void anAgentThatTakesANewNameHasEachRowStoredOnceAndLosesNone() throws IOException {
        send("old", 1, 7, 2, false);

        send("new", 1, 7, 5, true);
        send("new", 2, 7, 1, false);

        assertEquals(Map.of("old", 50L, "new", 10L), rowsByDevice());
        assertEquals(0, readings.device("new").lostRows());
        assertTrue(store.devices().shareAnAgent("old", "new"));
        assertFalse(store.devices().shareRows("old", "new"));
        store.devices().rename("old", "new");
        store.catchUp();
        assertEquals(Map.of("new", 60L), rowsByDevice());
        assertEquals(60, new HashSet<>(stored("new")).size());
    }

    @Test
    void theOldNameIsFreeOnceTheAgentHasTakenTheNewOne() throws IOException {
        send("kitchen", 1, 7, 2, false);
        store.devices().rename("kitchen", "shed");
        send("shed", 1, 7, 3, true);
        send("shed", 2, 7, 1, false);

        send("kitchen", 3, 8, 2, false);

        assertEquals(Map.of("shed", 40L, "kitchen", 20L), rowsByDevice());
    }

    @Test
    void aDeletedDeviceThatGoesOnSendingComesBackWithoutItsDeletedRows() throws IOException {
        send("pi", 1, 7, 2, false);
        store.devices().delete("pi");
        assertEquals(Map.of(), rowsByDevice());

        send("pi", 1, 7, 5, false);
        pass(Duration.ofDays(8));
        store.catchUp();

        assertEquals(30, stored("pi").size());
        assertEquals(Map.of("pi", 30L), rowsByDevice());
    }

    @Test
    void aDeletedDevicesNameIsFreeAtOnce() throws IOException {
        send("pi", 1, 7, 2, false);
        send("spare", 3, 8, 1, false);
        store.devices().delete("pi");

        store.devices().rename("spare", "pi");

        assertEquals(Map.of("pi", 10L), rowsByDevice());
    }

    @Test
    void twoDevicesCanSwapTheirNames() throws IOException {
        send("a", 1, 7, 1, false);
        send("b", 2, 8, 2, false);
        store.devices().rename("a", "spare");
        store.devices().rename("b", "a");
        store.devices().rename("spare", "b");

        send("a", 1, 7, 3, false);
        send("b", 2, 8, 5, false);

        assertEquals(Map.of("b", 30L, "a", 50L), rowsByDevice());
    }

    @Test
    void aRenamedDeviceIsStillLockedAgainstMaintenance() throws Exception {
        send("old", 1, 7, 1, false);
        store.devices().rename("old", "new");
        CompletableFuture<Void> ingest;
        try (Sql sql = store.database().begin()) {
            DeviceLock.hold(sql, "old");
            ingest = CompletableFuture.runAsync(() -> assertDoesNotThrow(() -> send("old", 1, 7, 2, false)));
            if (engine == Engine.POSTGRESQL) {
                Await.until("ingest waits", () -> count("pg_locks WHERE NOT granted") > 0);
            }
            assertEquals(Map.of("new", 10L), rowsByDevice());
        }
        ingest.get();
        assertEquals(Map.of("new", 20L), rowsByDevice());
    }

    /** Sends a run from its first frame, as an agent does that has not heard where the gateway stands. */
    private void send(String sender, long run, int origin, int frameCount, boolean ended) throws IOException {
        FrameEncoder encoder = new FrameEncoder(Sender.COUNTER, Message.streamId(run, 0), EncoderOptions.defaults());
        List<Message.Frame> frames = new ArrayList<>();
        for (int frame = 0; frame < frameCount; frame++) {
            byte[] out = new byte[encoder.maxFrameLength(ROWS_PER_FRAME)];
            Rows rows = counting(START + run * HOUR + (long) frame * ROWS_PER_FRAME, 1, 0, ROWS_PER_FRAME);
            frames.add(new Message.Frame(0, Arrays.copyOf(out, encoder.seal(rows, out, 0))));
        }
        long rows = (long) frameCount * ROWS_PER_FRAME;
        long earlierRows = run == 2 && origin == 7 ? 50 : 0;
        Report report =
                new Report(origin, 1, ClockState.VERIFIED, 0, ended ? frameCount : 0, 0, rows, 0, 10, earlierRows);
        new Ingest(store, IngestLimits.DEFAULT, InstantSource.system())
                .process(List.of(new Incoming(sender, new Message(run, 0, report, frames).toBytes())));
    }

    private Map<String, Long> rowsByDevice() {
        Map<String, Long> rows = new HashMap<>();
        readings.devices(device -> rows.put(device.name(), device.rows()));
        return rows;
    }
}
