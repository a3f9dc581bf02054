package dev.pith.agent.sensor.mqtt;

import dev.pith.agent.sensor.Input;
import dev.pith.agent.sensor.Keeper;
import dev.pith.agent.sensor.Readings;
import dev.pith.agent.sensor.Sensor;
import dev.pith.agent.sensor.Ticker;
import dev.pith.agent.sensor.board.Board;
import dev.pith.agent.sensor.fields.FieldSettings;
import dev.pith.io.mqtt.Broker;
import dev.pith.io.mqtt.Link;
import dev.pith.io.mqtt.LinkOptions;
import dev.pith.io.mqtt.MqttLink;
import dev.pith.io.mqtt.Publication;
import dev.pith.io.mqtt.Receipt;
import dev.pith.io.record.RecordParser;
import dev.pith.io.settings.Settings;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Makes rows of the messages on a topic. The broker keeps a session, and so holds QoS 1 messages for as long as their
 * rows are not on the disk. The link comes back by itself, so this never fails for good.
 */
public final class Subscription implements Sensor {
    /** With this many waiting, the link stops reading, and the broker holds the rest. */
    private static final int MAX_WAITING = 32;

    /** A device that reports once an hour must not keep a mistake in the settings hidden for as long. */
    private static final long FIELD_SILENCE_NANOS = TimeUnit.SECONDS.toNanos(3);

    private static final long OFFER_MILLIS = 100;
    private static final long SETTLE_NANOS = TimeUnit.MILLISECONDS.toNanos(1500);

    /** What other threads leave for the input's. */
    private interface Event {
        void tell(Readings out);
    }

    private final Broker broker;
    private final TopicFilter filter;
    private final TopicRows payloads;
    private final Ticker ticker;
    private final BlockingQueue<Event> events = new ArrayBlockingQueue<>(MAX_WAITING);
    private final Receipts receipts = new Receipts(this::wake);
    private @Nullable MqttLink link;
    private volatile boolean closed;

    private Subscription(Broker broker, TopicFilter filter, TopicRows payloads, Ticker ticker) {
        this.broker = broker;
        this.filter = filter;
        this.payloads = payloads;
        this.ticker = ticker;
    }

    public static Input configure(Settings table, Board board) {
        Broker broker = Broker.read(table);
        TopicFilter filter = TopicFilter.read(table);
        FieldSettings settings = new FieldSettings(table, List.of());
        return Input.selfPaced(() -> new Subscription(broker, filter, new TopicRows(filter, settings), board.ticker()))
                .exclusiveIf(broker.clientId() != null);
    }

    @Override
    public void read(Readings out) throws InterruptedException {
        connect(out);
        boolean awaitsField = payloads.fields().awaitsField();
        Event event =
                events.poll(awaitsField ? FIELD_SILENCE_NANOS : Receipts.LONG_SILENCE_NANOS, TimeUnit.NANOSECONDS);
        synchronized (this) {
            if (event == null && awaitsField) {
                payloads.fields().reportAbsent(out);
            } else if (event == null) {
                receipts.probe();
            } else if (!closed) {
                event.tell(out);
            }
        }
        receipts.confirmSynced(System.nanoTime());
    }

    @Override
    public void close() {
        MqttLink open;
        synchronized (this) {
            closed = true;
            open = link;
        }
        // The input's own thread comes here when it is interrupted, and must still wait.
        boolean interrupted = Thread.interrupted();
        try {
            receipts.settle(SETTLE_NANOS);
        } catch (InterruptedException e) {
            interrupted = true;
        }
        if (open != null) {
            open.close();
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    /** A check has a session of its own, or else confirms nothing, so that it takes no message from the agent. */
    private synchronized void connect(Readings out) {
        if (link == null && !closed) {
            Optional<Keeper> keeper = out.keeper();
            // A session remembers its subscription, so another topic gets another session.
            String name = keeper.map(rows -> "pith-input-"
                            + HexFormat.of()
                                    .toHexDigits(
                                            31 * rows.identity() + filter.text().hashCode()))
                    .orElse("pith-input");
            LinkOptions options = LinkOptions.named(name).subscribing(filter.text());
            boolean keepsSession = keeper.isPresent() || broker.clientId() != null;
            link = new MqttLink(broker, keepsSession ? options.keepingSession() : options, new Listener(keepsSession))
                    .start();
        }
    }

    private void take(Publication message, Receipt receipt, long arrivedNanos, boolean keepsSession, Readings out) {
        if (message.confirmed() && receipts.takeRepeat(message, receipt)) {
            return;
        }
        // A retained message is of unknown age, and comes at every connection.
        if (!message.retained() && filter.matches(message.topic())) {
            if (message.payload().length <= payloads.maxBytes()) {
                payloads.read(message, arrivedNanos, out);
            } else {
                out.fault("A message of over " + (payloads.maxBytes() >> 10) + " KiB on "
                        + RecordParser.quoted(message.topic()) + " is left out. Choose a narrower topic.");
            }
        }
        Optional<Keeper> keeper = out.keeper();
        if (message.confirmed() && keeper.isPresent()) {
            receipts.add(message, receipt, keeper.get(), System.nanoTime());
        } else if (!keepsSession) {
            receipt.confirm();
        }
    }

    /** If there are events already, the input's thread is about to wake in any case. */
    private void wake() {
        if (events.isEmpty()) {
            var unused = events.offer(out -> {});
        }
    }

    private final class Listener implements Link.Listener {
        private final boolean keepsSession;

        Listener(boolean keepsSession) {
            this.keepsSession = keepsSession;
        }

        @Override
        public void received(Publication message) {
            received(message, Receipt.NONE);
        }

        @Override
        public void received(Publication message, Receipt receipt) {
            long arrivedNanos = ticker.nanos();
            pass(out -> take(message, receipt, arrivedNanos, keepsSession, out));
        }

        @Override
        public void connected() {
            pass(out -> receipts.connected());
        }

        @Override
        public void disconnected(String reason) {
            pass(out -> out.fault("No connection to its broker: " + reason));
        }

        private void pass(Event event) {
            try {
                boolean taken = false;
                while (!closed && !taken) {
                    taken = events.offer(event, OFFER_MILLIS, TimeUnit.MILLISECONDS);
                }
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
