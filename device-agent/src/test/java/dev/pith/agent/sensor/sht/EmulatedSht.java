package dev.pith.agent.sensor.sht;

import dev.pith.agent.sensor.Ticker;
import dev.pith.agent.sensor.board.Chip;
import java.nio.ByteBuffer;
import java.util.HexFormat;

/** An SHT3x or SHT4x. It acknowledges neither a command that it does not know nor a read while it measures. */
public final class EmulatedSht implements Chip {
    int rawTemperature;
    int rawHumidity;
    int spoiltByte = -1;

    private final Ticker ticker;
    private final boolean fourth;
    private boolean hasAnswer;
    private long readyNanos;

    public EmulatedSht(Ticker ticker, Sht.Family family) {
        this.ticker = ticker;
        this.fourth = family == Sht.Family.SHT4X;
    }

    /** The remainder of a long division by x^8 + x^5 + x^4 + 1, with the first byte inverted. */
    static int crc(int word) {
        int remainder = (word ^ 0xFF00) << 8;
        for (int bit = 23; bit >= 8; bit--) {
            remainder ^= (remainder >> bit & 1) * (0x131 << (bit - 8));
        }
        return remainder;
    }

    @Override
    public void write(byte[] bytes, int length) {
        String command = HexFormat.of().formatHex(bytes, 0, length);
        boolean measures = command.equals(fourth ? "fd" : "2400");
        hasAnswer = measures || command.equals(fourth ? "89" : "f32d");
        if (!hasAnswer) {
            throw Chip.noAcknowledge();
        }
        readyNanos = ticker.nanos() + (!measures ? 0 : fourth ? 8_300_000 : 15_000_000);
    }

    @Override
    public void read(byte[] target, int length) {
        if (!hasAnswer || ticker.nanos() - readyNanos < 0) {
            throw Chip.noAcknowledge();
        }
        hasAnswer = false;
        ByteBuffer answer = ByteBuffer.allocate(6);
        answer.putShort((short) rawTemperature).put((byte) crc(rawTemperature));
        answer.putShort((short) rawHumidity).put((byte) crc(rawHumidity));
        answer.get(0, target, 0, length);
        if (spoiltByte >= 0) {
            target[spoiltByte] ^= 0x10;
        }
    }
}
