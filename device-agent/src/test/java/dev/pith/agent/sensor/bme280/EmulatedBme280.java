package dev.pith.agent.sensor.bme280;

import dev.pith.agent.sensor.Ticker;
import dev.pith.agent.sensor.board.Chip;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.stream.LongStream;

/** The registers of a BME280 or BMP280, trimmed as in the BMP280 data sheet's worked example. */
public final class EmulatedBme280 implements Chip {
    static final long[] T = {0, 27504, 26435, -1000};
    static final long[] P = {0, 36477, -10685, 3024, 2855, 140, -7, 15500, -14600, 6000};

    /** The data sheets have no example for humidity. H5 is negative here, to try the sign of its 12 bits. */
    static final long[] H = {0, 75, 362, 3, 313, -50, 30};

    int rawTemperature = 519_888;
    int rawPressure = 415_148;
    int rawHumidity = 30_000;
    long conversionMicros = 9300;

    private final Ticker ticker;
    private final int identity;
    private final ByteBuffer registers = ByteBuffer.allocate(256).order(ByteOrder.LITTLE_ENDIAN);
    private int pointer;
    private boolean converting;
    private boolean humidityOn;
    private long doneNanos;

    public EmulatedBme280(Ticker ticker) {
        this(ticker, 0x60);
    }

    EmulatedBme280(Ticker ticker, int identity) {
        this.ticker = ticker;
        this.identity = identity;
        powerOn();
    }

    void powerOn() {
        Arrays.fill(registers.array(), (byte) 0);
        registers.position(0x88);
        LongStream.concat(Arrays.stream(T).skip(1), Arrays.stream(P).skip(1))
                .forEach(word -> registers.putShort((short) word));
        registers.put(0xA1, (byte) H[1]).put(0xD0, (byte) identity).position(0xE1);
        registers.putShort((short) H[2]).put((byte) H[3]);
        registers.put((byte) (H[4] >> 4)).put((byte) ((H[4] & 15) | H[5] << 4)).put((byte) (H[5] >> 4));
        registers.put((byte) H[6]);
        publish(0x80000, 0x80000, 0x8000);
        converting = false;
    }

    @Override
    public void write(byte[] bytes, int length) {
        pointer = bytes[0] & 0xFF;
        if (length < 2) {
            return;
        }
        if (pointer == 0xE0 && bytes[1] == (byte) 0xB6) {
            powerOn();
            return;
        }
        registers.put(pointer, bytes[1]);
        if (pointer == 0xF4) {
            humidityOn = (registers.get(0xF2) & 7) != 0;
            converting = (bytes[1] & 3) != 0;
            doneNanos = ticker.nanos() + 1000 * conversionMicros;
        }
    }

    @Override
    public void read(byte[] target, int length) {
        if (converting && ticker.nanos() - doneNanos >= 0) {
            converting = false;
            int control = registers.get(0xF4);
            publish(
                    (control & 0x1C) == 0 ? 0x80000 : rawPressure,
                    (control & 0xE0) == 0 ? 0x80000 : rawTemperature,
                    humidityOn ? rawHumidity : 0x8000);
            registers.put(0xF4, (byte) (control & ~3));
        }
        registers.put(0xF3, (byte) (converting ? 0x08 : 0));
        registers.get(pointer, target, 0, length);
    }

    private void publish(int pressure, int temperature, int humidity) {
        registers.position(0xF7);
        registers.put((byte) (pressure >> 12)).put((byte) (pressure >> 4)).put((byte) (pressure << 4));
        registers.put((byte) (temperature >> 12)).put((byte) (temperature >> 4)).put((byte) (temperature << 4));
        registers.put((byte) (humidity >> 8)).put((byte) humidity);
    }
}
