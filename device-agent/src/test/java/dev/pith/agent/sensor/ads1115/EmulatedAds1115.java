package dev.pith.agent.sensor.ads1115;

import dev.pith.agent.sensor.Ticker;
import dev.pith.agent.sensor.board.Chip;

/** An ADS1115 with voltages on its four pins. */
public final class EmulatedAds1115 extends Chip.OfWords {
    private static final int GROUND = 4;
    private static final int[] PLUS = {0, 0, 1, 2, 0, 1, 2, 3};
    private static final int[] MINUS = {1, 3, 3, 3, GROUND, GROUND, GROUND, GROUND};
    private static final double[] MICROVOLTS_A_COUNT = {187.5, 125, 62.5, 31.25, 15.625, 7.8125, 7.8125, 7.8125};
    private static final int[] SAMPLES_A_SECOND = {8, 16, 32, 64, 128, 250, 475, 860};

    final double[] volts = new double[GROUND + 1];
    double slowness = 1;

    private final Ticker ticker;
    private final int[] registers = {0, 0x8583, 0x8000, 0x7FFF};
    private long doneNanos;

    public EmulatedAds1115(Ticker ticker) {
        this.ticker = ticker;
    }

    @Override
    protected void set(int register, int word) {
        boolean singleShot = register == 1 && (word & 0x8100) == 0x8100;
        registers[register] = singleShot ? word & 0x7FFF : word;
        doneNanos = ticker.nanos() + (long) (slowness * 1e9 / SAMPLES_A_SECOND[word >> 5 & 7]);
    }

    @Override
    protected int get(int register) {
        int config = registers[1];
        if (config < 0x8000 && ticker.nanos() - doneNanos >= 0) {
            double microvolts = 1e6 * (volts[PLUS[config >> 12]] - volts[MINUS[config >> 12]]);
            long code = Math.round(microvolts / MICROVOLTS_A_COUNT[config >> 9 & 7]);
            registers[0] = (int) Math.max(-0x8000, Math.min(0x7FFF, code));
            registers[1] |= 0x8000;
        }
        return registers[register & 3];
    }
}
