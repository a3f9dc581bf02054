package dev.pith.agent.running;

import dev.pith.agent.health.Health;
import dev.pith.agent.recorder.Delivery;
import dev.pith.agent.recorder.Recorder;
import dev.pith.agent.recorder.StreamOptions;
import dev.pith.agent.sampling.InputStatus;
import dev.pith.agent.sensor.board.Board;
import dev.pith.agent.settings.StreamSettings;
import dev.pith.io.cli.Cli;
import dev.pith.io.protocol.FieldTag;
import dev.pith.io.protocol.LevelChannels;
import dev.pith.io.protocol.TaggedFields;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Keeps the gateway informed of the agent and its inputs: what they are, which fail, and when rows are to come. */
final class InputReport {
    private static final int MAX_NAME_CHARS = 60;

    private final Recorder recorder;
    private final Delivery delivery;
    private final long longestNanos;
    private final FailureNews failures;
    private final Map<String, RowForecast> forecasts = new HashMap<>();

    InputReport(Recorder recorder, Delivery delivery, Board board, List<StreamSettings> streams, boolean hasHealth) {
        longestNanos = (hasHealth ? Health.FLUSH_INTERVAL : Duration.ofDays(1)).toNanos();
        this.recorder = recorder;
        this.delivery = delivery;
        failures = new FailureNews(board.ticker().nanos());
        String model =
                board.model().orElseGet(() -> System.getProperty("os.name") + " on " + System.getProperty("os.arch"));
        String levels = streams.stream()
                .map(StreamSettings::stream)
                .map(stream -> LevelChannels.lines(stream.name(), stream.input().levels()))
                .collect(Collectors.joining());
        delivery.tell(TaggedFields.NONE
                .with(FieldTag.AGENT_VERSION, Cli.version())
                .with(FieldTag.BOARD, model.substring(0, Math.min(model.length(), MAX_NAME_CHARS)))
                .with(FieldTag.LEVEL_CHANNELS, levels)
                .with(FieldTag.FAILING_INPUTS, ""));
    }

    /** {@code inputs} has the status of those {@code streams} that are running. */
    void step(long nowNanos, List<StreamSettings> streams, List<InputStatus> inputs) {
        byte[] failing = failures.step(nowNanos, inputs);
        if (failing != null) {
            delivery.tell(TaggedFields.NONE.with(FieldTag.FAILING_INPUTS, failing));
        }
        long shortestNanos = longestNanos;
        for (StreamSettings stream : streams) {
            String name = stream.stream().name();
            long rows = inputs.stream()
                    .filter(input -> input.name().equals(name))
                    .mapToLong(InputStatus::rows)
                    .sum();
            long pauseNanos = forecasts
                    .computeIfAbsent(name, unknown -> new RowForecast(nowNanos))
                    .step(nowNanos, rows, stream.stream().input().period().toNanos());
            long flushNanos = stream.framing()
                    .flushInterval()
                    .map(Duration::toNanos)
                    .orElse(StreamOptions.DEFAULT_FLUSH_INTERVAL.toNanos());
            shortestNanos = Math.min(shortestNanos, Math.max(pauseNanos, flushNanos));
        }
        recorder.expectWritesEvery(shortestNanos);
    }
}
