package dev.pith.agent.sensor.ads1115;

import dev.pith.agent.sensor.Input;
import dev.pith.agent.sensor.Periods;
import dev.pith.agent.sensor.Readings;
import dev.pith.agent.sensor.Scaling;
import dev.pith.agent.sensor.Sensor;
import dev.pith.agent.sensor.Ticker;
import dev.pith.agent.sensor.board.Board;
import dev.pith.agent.sensor.board.I2cDevice;
import dev.pith.agent.sensor.board.I2cPlace;
import dev.pith.codec.frame.Channel;
import dev.pith.io.settings.Settings;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** Converts the chosen inputs one after another, in single shots. */
public final class Ads1115 implements Sensor {
    private static final int CONVERSION = 0;
    private static final int CONFIG = 1;
    private static final int LOW_THRESHOLD = 2;
    private static final int HIGH_THRESHOLD = 3;

    /** Written, this bit starts a conversion; read, it says that none is under way. */
    private static final int START_OR_DONE = 0x8000;

    private static final int SINGLE_SHOT_NO_COMPARATOR = 0x0103;
    private static final int MAX_POLLS = 20;

    // The three tables are in the order of their codes in the configuration register.
    private static final List<String> INPUTS = List.of("A0-A1", "A0-A3", "A1-A3", "A2-A3", "A0", "A1", "A2", "A3");
    private static final List<Double> RANGES_VOLTS = List.of(6.144, 4.096, 2.048, 1.024, 0.512, 0.256);
    private static final int[] RATES_HERTZ = {8, 16, 32, 64, 128, 250, 475, 860};

    /** The rate after power-on. Slower ones would only spread the channels of a row further apart. */
    private static final int USUAL_RATE = 4;

    /** What the three transfers of one conversion take at 100 kHz, with some room. */
    private static final int BUS_MICROS = 1700;

    private record Plan(List<Channel> channels, List<Integer> configs, Scaling scaling, int conversionMicros) {}

    private final I2cDevice chip;
    private final Ticker ticker;
    private final Plan plan;

    private Ads1115(I2cDevice chip, Ticker ticker, Plan plan) {
        this.chip = chip;
        this.ticker = ticker;
        this.plan = plan;
    }

    public static Input configure(Settings table, Board board) {
        double volts = table.number("range-volts").orElse(4.096);
        int range = RANGES_VOLTS.indexOf(volts);
        if (range < 0) {
            throw table.error("range-volts", "must be one of " + RANGES_VOLTS + ".");
        }
        Map<String, Integer> inputs = inputs(table.table("channels"));
        int rate = RATES_HERTZ.length - 1;
        Duration period = Periods.read(table, Duration.ofSeconds(1), rowTime(rate, inputs.size()));
        while (rate > USUAL_RATE && rowTime(rate - 1, inputs.size()).compareTo(period) <= 0) {
            rate--; // A slower conversion averages more noise away.
        }
        int common = START_OR_DONE | range << 9 | rate << 5 | SINGLE_SHOT_NO_COMPARATOR;
        Scaling scaling = Scaling.of(Scaling.step(volts, 32768));
        Plan plan = new Plan(
                inputs.keySet().stream().map(name -> scaling.channel(name, "V")).toList(),
                inputs.values().stream().map(input -> common | input << 12).toList(),
                scaling,
                conversionMicros(rate));
        return Input.polled(
                period, I2cPlace.read(table, 0x48).opener(board, chip -> new Ads1115(chip, board.ticker(), plan)));
    }

    /** The chip has no identity register, but its comparator's thresholds start at the two ends of the range. */
    public static boolean recognises(I2cDevice chip) throws IOException {
        return chip.readWord(LOW_THRESHOLD) == 0x8000 && chip.readWord(HIGH_THRESHOLD) == 0x7FFF;
    }

    private static Map<String, Integer> inputs(Settings channels) {
        Map<String, Integer> inputs = new LinkedHashMap<>();
        for (String name : channels.keys()) {
            int input = INPUTS.indexOf(channels.requiredString(name).toUpperCase(Locale.ROOT));
            if (input < 0) {
                throw channels.error(name, "must be one of \"" + String.join("\", \"", INPUTS) + "\".");
            }
            inputs.put(name, input);
        }
        if (inputs.isEmpty()) {
            IntStream.range(0, 4).forEach(pin -> inputs.put("a" + pin, INPUTS.indexOf("A" + pin)));
        }
        return inputs;
    }

    /** The chip's oscillator may run a tenth slow. */
    private static int conversionMicros(int rate) {
        return 1_100_000 / RATES_HERTZ[rate] + 21;
    }

    private static Duration rowTime(int rate, int channels) {
        return Duration.ofNanos(1000L * channels * (conversionMicros(rate) + BUS_MICROS));
    }

    @Override
    public void read(Readings out) throws IOException, InterruptedException {
        out.row(plan.channels());
        for (int channel = 0; channel < plan.configs().size(); channel++) {
            out.setLong(channel, plan.scaling().steps(convert(plan.configs().get(channel))));
        }
    }

    private short convert(int config) throws IOException, InterruptedException {
        chip.writeWord(CONFIG, config);
        ticker.sleepMicros(plan.conversionMicros());
        for (int poll = 0; poll < MAX_POLLS; poll++) {
            // Any other content means that the result is not yet there, or is that of another input or range.
            if (chip.readWord(CONFIG) == config) {
                return (short) chip.readWord(CONVERSION);
            }
            ticker.sleepMicros(500);
        }
        throw chip.fault("did not finish its conversion. Check that it is an ADS1115, used by nothing else.");
    }

    @Override
    public void close() {
        chip.close();
    }
}
