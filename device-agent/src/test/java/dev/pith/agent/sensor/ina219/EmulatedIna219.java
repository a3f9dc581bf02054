package dev.pith.agent.sensor.ina219;

import dev.pith.agent.sensor.Ticker;
import dev.pith.agent.sensor.board.Chip;

/** An INA219, whose results and ready flag appear only when a conversion has had its time. */
public final class EmulatedIna219 extends Chip.OfWords {
    private static final int READY = 2;

    int shuntCounts;
    int busCounts;
    long conversionMicros = 1064;

    private final Ticker ticker;
    private final int[] registers = {0x399F, 0, 0, 0, 0, 0, 0, 0};
    private long doneNanos;

    public EmulatedIna219(Ticker ticker) {
        this.ticker = ticker;
        this.doneNanos = ticker.nanos();
    }

    @Override
    protected void set(int register, int word) {
        registers[register] = word;
        registers[2] &= ~READY;
        doneNanos = ticker.nanos() + 1000 * conversionMicros;
    }

    @Override
    protected int get(int register) {
        if ((registers[0] & 3) == 3 && (registers[2] & READY) == 0 && ticker.nanos() - doneNanos >= 0) {
            int fullScale = 4000 << (registers[0] >> 11 & 3);
            registers[1] = Math.max(-fullScale, Math.min(fullScale, shuntCounts));
            registers[2] = Math.min(busCounts, 4000 << (registers[0] >> 13 & 1)) << 3 | READY;
        }
        return registers[register & 7];
    }
}
