package dev.pith.agent.sensor.bme280;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** A chip's factory trimming, and the data sheet's floating-point formulas that apply it. Names follow the sheet. */
final class Calibration {
    static final int MAIN_BYTES = 26;
    static final int HUMIDITY_BYTES = 7;

    private final double t1;
    private final double t2;
    private final double t3;

    /** {@code p[n]} is the sheet's dig_Pn. */
    private final double[] p = new double[10];

    private final double h1;
    private final double h2;
    private final double h3;
    private final double h4;
    private final double h5;
    private final double h6;

    /** Takes the registers from 0x88 and from 0xE1. */
    Calibration(byte[] main, byte[] humidity) {
        ByteBuffer words = ByteBuffer.wrap(main).order(ByteOrder.LITTLE_ENDIAN);
        t1 = Short.toUnsignedInt(words.getShort());
        t2 = words.getShort();
        t3 = words.getShort();
        p[1] = Short.toUnsignedInt(words.getShort());
        for (int n = 2; n < p.length; n++) {
            p[n] = words.getShort();
        }
        h1 = main[25] & 0xFF;
        h2 = humidity[1] << 8 | (humidity[0] & 0xFF);
        h3 = humidity[2] & 0xFF;
        // Two signed 12-bit numbers share register 0xE5 for their low bits.
        h4 = humidity[3] << 4 | (humidity[4] & 0x0F);
        h5 = humidity[5] << 4 | (humidity[4] & 0xF0) >> 4;
        h6 = humidity[6];
    }

    /** A bus that is stuck reads as all zeros or all ones, which no chip is trimmed to. */
    boolean isPlausible() {
        return t1 != 0 && t1 != 0xFFFF && p[1] != 0 && p[1] != 0xFFFF;
    }

    /** The sheet's t_fine, on which all three results depend. */
    double fine(int rawTemperature) {
        double offset = rawTemperature / 131072.0 - t1 / 8192;
        return 8 * offset * t2 + offset * offset * t3;
    }

    static double celsius(double fine) {
        return fine / 5120;
    }

    double pascals(int rawPressure, double fine) {
        double t = fine / 2 - 64000;
        double offset = (t * t * p[6] / 32768 + t * p[5] * 2) / 4 + p[4] * 65536;
        double sensitivity = (1 + (p[3] * t * t / 524288 + p[2] * t) / 524288 / 32768) * p[1];
        double linear = (1048576.0 - rawPressure - offset / 4096) * 6250 / sensitivity;
        return linear + (p[9] * linear * linear / 2147483648.0 + linear * p[8] / 32768 + p[7]) / 16;
    }

    double percentHumidity(int rawHumidity, double fine) {
        double t = fine - 76800;
        double gain = h2 / 65536 * (1 + h6 / 67108864 * t * (1 + h3 / 67108864 * t));
        double linear = (rawHumidity - (h4 * 64 + h5 / 16384 * t)) * gain;
        return Math.max(0, Math.min(100, linear * (1 - h1 * linear / 524288)));
    }
}
