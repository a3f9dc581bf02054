package dev.pith.agent.running;

import dev.pith.agent.health.FirstFailure;
import dev.pith.agent.health.Health;
import dev.pith.agent.health.Vitals;
import dev.pith.agent.recorder.Delivery;
import dev.pith.agent.recorder.Recorder;
import dev.pith.agent.remote.RemoteControl;
import dev.pith.agent.sampling.InputStatus;
import dev.pith.agent.sensor.Ticker;
import dev.pith.agent.sensor.board.Board;
import dev.pith.agent.settings.AgentSettings;
import dev.pith.agent.status.RunningStatus;
import dev.pith.io.cli.UserException;
import dev.pith.io.cli.Watchdog;
import dev.pith.io.mqtt.Broker;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The running agent: its inputs in front of the recorder, and one loop that watches over them. */
public final class Agent {
    private static final Logger LOG = LoggerFactory.getLogger(Agent.class);
    private static final long STEP_MILLIS = 500;

    private final AgentSettings settings;
    private final Broker broker;
    private final Board board;
    private final Ticker ticker;
    private final CountDownLatch stopping = new CountDownLatch(1);
    private final AtomicBoolean stepped = new AtomicBoolean();
    private volatile @Nullable Delivery delivering;
    private volatile @Nullable Delivery draining;

    public Agent(AgentSettings settings, Broker broker, Board board) {
        this.settings = settings;
        this.broker = broker;
        this.board = board;
        this.ticker = board.ticker();
    }

    /** Runs until {@link #stop}, or until every input has ended and all their rows are acknowledged. */
    @SuppressWarnings("try") // The socket and the watchdog do their work by being open.
    public void run() throws IOException, InterruptedException {
        Recorder recorder = Recorder.open(settings.state(), settings.spool());
        board.keptCounts().keepIn(settings.state());
        recorder.beforeWriting(board.keptCounts()::save);
        RemoteControl remote = new RemoteControl(settings, broker, ticker);
        RunningInputs inputs = new RunningInputs(remote.overrides(), recorder, ticker, this::sendNow);
        LOG.info(
                "Device {} sends {} to {}, and keeps its state in {}.",
                settings.device(),
                String.join(", ", settings.streamNames()),
                broker.url(),
                settings.state());
        inputs.start();
        try (Delivery delivery = Delivery.start(
                        recorder,
                        settings.device(),
                        remote.broker(),
                        settings.topics(),
                        remote.overrides().plan());
                Closeable socket = RunningStatus.serve(
                        settings, broker, delivery, inputs::statuses, inputs.firstRows(), remote::settings);
                Watchdog watchdog =
                        Watchdog.start(() -> (stepped.getAndSet(false) || draining != null) && delivery.isAlive())) {
            try {
                delivering = delivery;
                delivery.link().rememberKeepAliveIn(settings.state());
                remote.attach(delivery);
                watch(recorder, delivery, inputs, remote);
            } finally {
                inputs.stop();
            }
            drain(delivery);
        } finally {
            board.keptCounts().save();
        }
        for (InputStatus input : inputs.statuses()) {
            if (stopping.getCount() > 0 && input.state() == InputStatus.State.FAILING) {
                throw new UserException("Input " + input.name() + " ended without a reading. " + input.problem());
            }
        }
    }

    /** Makes {@link #run} seal the open frames and return. */
    public void stop() {
        stopping.countDown();
        Delivery delivery = draining;
        if (delivery != null) {
            delivery.close();
        }
    }

    private void watch(Recorder recorder, Delivery delivery, RunningInputs running, RemoteControl remote)
            throws InterruptedException {
        // A run begins with its first row. Without one, a paused agent would never be heard, nor hear of its resuming.
        boolean needsRow = !remote.overrides().paused().isEmpty();
        Optional<Health> health =
                settings.health() || needsRow ? Optional.of(newHealth(recorder, ticker.nanos())) : Optional.empty();
        InputReport report = new InputReport(recorder, delivery, board, settings.streams(), health.isPresent());
        report.step(ticker.nanos(), remote.overrides().streams(), running.statuses());
        FirstFailure firstFailure = new FirstFailure(nanos -> newHealth(recorder, nanos));
        boolean needsStandIn = health.isEmpty() && !settings.streamNames().contains(Health.STREAM);
        boolean hasSettled = false;
        HeapTrimmer heap = new HeapTrimmer();
        while (!stopping.await(STEP_MILLIS, TimeUnit.MILLISECONDS)) {
            if (delivery.hasEnded()) {
                throw new UserException("Recording has failed, for the cause logged above. Start the agent again.");
            }
            remote.step(delivery, running);
            running.supervise();
            List<InputStatus> inputs = running.statuses();
            health.ifPresent(stream -> stream.step(ticker.nanos(), delivery.status(), inputs));
            report.step(ticker.nanos(), remote.overrides().streams(), inputs);
            if (needsStandIn && !running.haveEnded()) {
                needsRow = firstFailure.step(ticker.nanos(), delivery.status(), inputs);
            }
            if (needsRow) {
                needsRow = false;
                sendNow();
            }
            if (!hasSettled && delivery.status().connected()) {
                hasSettled = true;
                heap.trim(); // Gives back what the start and the first handshake have left in the heap.
            }
            heap.trimIfGrown();
            stepped.set(true);
            if (running.haveEnded()) {
                LOG.info(
                        "The input has ended, after {} rows and {} errors.",
                        inputs.stream().mapToLong(InputStatus::rows).sum(),
                        inputs.stream().mapToLong(InputStatus::errors).sum());
                return;
            }
        }
    }

    private Health newHealth(Recorder recorder, long nowNanos) {
        return new Health(recorder, settings.streamNames(), new Vitals(board, settings.state()), nowNanos);
    }

    /** Before delivery has begun there is nothing to do, since its first send is at once. */
    private void sendNow() {
        Delivery delivery = delivering;
        if (delivery != null) {
            var unused = delivery.sendNow();
        }
    }

    private void drain(Delivery delivery) throws InterruptedException {
        draining = delivery;
        if (stopping.getCount() > 0) {
            delivery.awaitAcknowledged();
        }
    }
}
