package dev.pith.agent.sensor.sht;

import dev.pith.agent.sensor.Input;
import dev.pith.agent.sensor.Periods;
import dev.pith.agent.sensor.Readings;
import dev.pith.agent.sensor.Sensor;
import dev.pith.agent.sensor.Ticker;
import dev.pith.agent.sensor.board.Board;
import dev.pith.agent.sensor.board.I2cDevice;
import dev.pith.agent.sensor.board.I2cPlace;
import dev.pith.codec.frame.Channel;
import dev.pith.io.settings.Settings;
import java.io.IOException;
import java.time.Duration;
import java.util.List;

/** Takes one measurement a tick, at the highest repeatability and without clock stretching, which a Pi gets wrong. */
public final class Sht implements Sensor {
    /** The two families differ in their commands, their timing and the line that gives the humidity. */
    public enum Family {
        SHT3X(2, 0x2400, 0xF32D, 15_500, 0, 100),
        SHT4X(1, 0xFD, 0x89, 8_300, -6, 125);

        private final int commandBytes;
        private final int measure;
        private final int identify;
        private final int conversionMicros;
        private final int humidityAtZero;
        private final int humiditySpan;

        Family(
                int commandBytes,
                int measure,
                int identify,
                int conversionMicros,
                int humidityAtZero,
                int humiditySpan) {
            this.commandBytes = commandBytes;
            this.measure = measure;
            this.identify = identify;
            this.conversionMicros = conversionMicros;
            this.humidityAtZero = humidityAtZero;
            this.humiditySpan = humiditySpan;
        }

        public Input configure(Settings table, Board board) {
            return Input.polled(
                    Periods.read(table, Duration.ofSeconds(1), Duration.ofMillis(20)),
                    I2cPlace.read(table, 0x44).opener(board, chip -> new Sht(this, chip, board.ticker())));
        }

        /** Whether the chip gives its status (SHT3x) or serial number (SHT4x) with a true checksum. */
        public boolean recognises(I2cDevice chip, Ticker ticker) throws IOException, InterruptedException {
            byte[] answer = new byte[3];
            chip.command(identify, commandBytes);
            ticker.sleepMicros(conversionMicros);
            chip.receive(answer, answer.length);
            return isIntact(answer, 0);
        }
    }

    /** Three places keep every step of the converter apart. */
    private static final List<Channel> CHANNELS =
            List.of(Channel.ofDecimal("temperature", "°C", 3), Channel.ofDecimal("humidity", "%", 3));

    private static final int CRC_POLYNOMIAL = 0x131;

    private final Family family;
    private final I2cDevice chip;
    private final Ticker ticker;
    private final byte[] data = new byte[6];

    private Sht(Family family, I2cDevice chip, Ticker ticker) {
        this.family = family;
        this.chip = chip;
        this.ticker = ticker;
    }

    @Override
    public void read(Readings out) throws IOException, InterruptedException {
        chip.command(family.measure, family.commandBytes);
        ticker.sleepMicros(family.conversionMicros);
        chip.receive(data, data.length);

        out.row(CHANNELS);
        if (isIntact(data, 0)) {
            out.setLong(0, thousandths(0, -45, 175));
        } else {
            out.fault("The temperature failed its checksum. Shorten the wires, or slow the bus.");
        }
        if (isIntact(data, 3)) {
            // The SHT4x's line runs past both ends of the range, and its data sheet says to crop it.
            long humidity = thousandths(3, family.humidityAtZero, family.humiditySpan);
            out.setLong(1, Math.max(0, Math.min(100_000, humidity)));
        } else {
            out.fault("The humidity failed its checksum. Shorten the wires, or slow the bus.");
        }
    }

    private long thousandths(int at, int atZero, int span) {
        int raw = (data[at] & 0xFF) << 8 | (data[at + 1] & 0xFF);
        return 1000L * atZero + (1000L * span * raw + 0xFFFF / 2) / 0xFFFF;
    }

    /** Each word is followed by its CRC-8, which starts from 0xFF. */
    private static boolean isIntact(byte[] bytes, int at) {
        int crc = 0xFF;
        for (int i = at; i < at + 2; i++) {
            crc ^= bytes[i] & 0xFF;
            for (int bit = 0; bit < 8; bit++) {
                crc = (crc & 0x80) == 0 ? crc << 1 : crc << 1 ^ CRC_POLYNOMIAL;
            }
        }
        return crc == (bytes[at + 2] & 0xFF);
    }

    @Override
    public void close() {
        chip.close();
    }
}
