package dev.pith.agent.sensor.bme280;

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

/** Takes one forced conversion a tick. The chip sleeps in between, so that it does not warm itself. */
public final class Bme280 implements Sensor {
    private static final int CALIBRATION = 0x88;
    private static final int ID = 0xD0;
    private static final int RESET = 0xE0;
    private static final int HUMIDITY_CALIBRATION = 0xE1;
    private static final int CTRL_HUM = 0xF2;
    private static final int STATUS = 0xF3;
    private static final int CTRL_MEAS = 0xF4;
    private static final int DATA = 0xF7;

    private static final int BME280_ID = 0x60;
    private static final int BMP280_ID = 0x58;
    private static final int RESET_WORD = 0xB6;
    private static final int MEASURING_OR_COPYING = 0x09;

    /** One sample each of temperature and pressure, in sleep mode. After a power cut the register is 0. */
    private static final int ASLEEP = 0b001_001_00;

    private static final int FORCED = ASLEEP | 1;
    private static final int START_UP_MICROS = 2000;
    private static final int CONVERSION_MICROS = 9300;
    private static final int MAX_POLLS = 50;

    private static final List<Channel> WITH_HUMIDITY = List.of(
            Channel.ofDecimal("temperature", "°C", 2),
            Channel.ofDecimal("pressure", "hPa", 2),
            Channel.ofDecimal("humidity", "%", 3));
    private static final List<Channel> WITHOUT_HUMIDITY = WITH_HUMIDITY.subList(0, 2);

    private final I2cDevice chip;
    private final Ticker ticker;
    private final byte[] data = new byte[8];
    private boolean hasHumidity;
    private Calibration calibration;

    private Bme280(I2cDevice chip, Ticker ticker) throws IOException, InterruptedException {
        this.chip = chip;
        this.ticker = ticker;
        this.calibration = start();
    }

    public static Input configure(Settings table, Board board) {
        return Input.polled(
                Periods.read(table, Duration.ofSeconds(1), Duration.ofMillis(20)),
                I2cPlace.read(table, 0x76).opener(board, chip -> new Bme280(chip, board.ticker())));
    }

    /** Whether the chip is one of these, going by its identity register. */
    public static boolean recognises(I2cDevice chip) throws IOException {
        int id = chip.readByte(ID);
        return id == BME280_ID || id == BMP280_ID;
    }

    @Override
    public void read(Readings out) throws IOException, InterruptedException {
        if (chip.readByte(CTRL_MEAS) != ASLEEP) {
            calibration = start(); // It lost power since the last tick, and may be another chip now.
        }
        chip.writeByte(CTRL_MEAS, FORCED);
        ticker.sleepMicros(CONVERSION_MICROS);
        awaitRest(ASLEEP);
        // One burst, so that the chip keeps all bytes from the same conversion.
        chip.read(DATA, data, hasHumidity ? 8 : 6);

        double fine = calibration.fine(twentyBits(3));
        out.row(hasHumidity ? WITH_HUMIDITY : WITHOUT_HUMIDITY);
        out.setLong(0, Math.round(Calibration.celsius(fine) * 100));
        out.setLong(1, Math.round(calibration.pascals(twentyBits(0), fine)));
        if (hasHumidity) {
            int raw = (data[6] & 0xFF) << 8 | (data[7] & 0xFF);
            out.setLong(2, Math.round(calibration.percentHumidity(raw, fine) * 1000));
        }
    }

    private Calibration start() throws IOException, InterruptedException {
        int id = chip.readByte(ID);
        if (id != BME280_ID && id != BMP280_ID) {
            throw chip.fault(String.format("is no BME280 or BMP280: its identity is 0x%02x. Check the address.", id));
        }
        hasHumidity = id == BME280_ID;
        chip.writeByte(RESET, RESET_WORD);
        ticker.sleepMicros(START_UP_MICROS);
        awaitRest(0);

        byte[] main = new byte[Calibration.MAIN_BYTES];
        byte[] humidity = new byte[Calibration.HUMIDITY_BYTES];
        chip.read(CALIBRATION, main, main.length);
        if (hasHumidity) {
            chip.read(HUMIDITY_CALIBRATION, humidity, humidity.length);
            chip.writeByte(CTRL_HUM, 1); // One sample. It takes effect with the next write of CTRL_MEAS.
        }
        chip.writeByte(CTRL_MEAS, ASLEEP);
        Calibration trimming = new Calibration(main, humidity);
        if (!trimming.isPlausible()) {
            throw chip.fault("sent blank calibration data. Check its wires and its supply.");
        }
        return trimming;
    }

    /** Until the chip is back asleep with these settings, its data registers hold an older result or none. */
    private void awaitRest(int control) throws IOException, InterruptedException {
        for (int poll = 0; poll < MAX_POLLS; poll++) {
            chip.read(STATUS, data, 2);
            if ((data[0] & MEASURING_OR_COPYING) == 0 && (data[1] & 0xFF) == control) {
                return;
            }
            ticker.sleepMicros(1000);
        }
        throw chip.fault("did not finish its conversion. Check its supply.");
    }

    private int twentyBits(int at) {
        return (data[at] & 0xFF) << 12 | (data[at + 1] & 0xFF) << 4 | (data[at + 2] & 0xFF) >> 4;
    }

    @Override
    public void close() {
        chip.close();
    }
}
