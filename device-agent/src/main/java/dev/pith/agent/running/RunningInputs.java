package dev.pith.agent.running;

import dev.pith.agent.recorder.Recorder;
import dev.pith.agent.remote.Overrides;
import dev.pith.agent.remote.RemoteControl;
import dev.pith.agent.sampling.InputStatus;
import dev.pith.agent.sampling.Sampler;
import dev.pith.agent.sensor.Ticker;
import dev.pith.agent.settings.StreamSettings;
import dev.pith.agent.status.FirstRow;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The agent's inputs at work: a sampler for each, in front of the recorder. */
final class RunningInputs implements RemoteControl.Inputs {
    private final Map<String, FirstRow> firstRows = new LinkedHashMap<>();
    private final List<RecorderSink> sinks = new ArrayList<>();
    private final List<Sampler> samplers = new ArrayList<>();
    private Overrides settings;

    RunningInputs(Overrides settings, Recorder recorder, Ticker ticker, Runnable sendNow) {
        this.settings = settings;
        for (StreamSettings stream : settings.streams()) {
            RecorderSink sink = new RecorderSink(recorder, stream, ticker, sendNow);
            if (settings.paused().contains(stream.stream().name())) {
                sink.openEmpty();
            }
            FirstRow first = new FirstRow(sink);
            firstRows.put(stream.stream().name(), first);
            sinks.add(sink);
            samplers.add(new Sampler(stream.stream(), first, ticker));
        }
    }

    void start() {
        change(settings);
        samplers.forEach(Sampler::start);
    }

    void supervise() {
        samplers.forEach(Sampler::supervise);
        sinks.forEach(RecorderSink::pollLimits);
    }

    boolean haveEnded() {
        return samplers.stream().allMatch(Sampler::hasEnded);
    }

    void stop() throws InterruptedException {
        Sampler.stop(samplers);
    }

    /** Any thread may ask. */
    List<InputStatus> statuses() {
        return samplers.stream().map(Sampler::status).toList();
    }

    Map<String, FirstRow> firstRows() {
        return firstRows;
    }

    @Override
    public void change(Overrides overrides) {
        settings = overrides;
        for (int i = 0; i < samplers.size(); i++) {
            StreamSettings stream = overrides.streams().get(i);
            sinks.get(i).change(stream);
            samplers.get(i)
                    .change(
                            stream.stream(),
                            overrides.paused().contains(stream.stream().name()));
        }
    }

    @Override
    public List<String> channelsOf(String input) {
        return IntStream.range(0, sinks.size())
                .filter(i -> settings.streams().get(i).stream().name().equals(input))
                .mapToObj(i -> sinks.get(i).fixedChannels())
                .findFirst()
                .orElse(List.of());
    }
}
