package dev.pith.io.csv;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import org.jspecify.annotations.Nullable;

/**
 * Lines of text in any common encoding and with any line ends. UTF-16 and UTF-32 show in the first bytes. All else is
 * read as UTF-8, in which a byte that does not fit is taken from Windows-1252. It never waits for more than the line
 * that it returns, so it suits pipes.
 */
public final class LineReader implements Closeable {
    /** A longer line is cut to this many characters. */
    public static final int MAX_LINE_CHARS = 1 << 18;

    static final Charset WINDOWS_1252 = Charset.forName("windows-1252");

    private static final char BYTE_ORDER_MARK = '\uFEFF';
    private static final String DOS_END_OF_FILE = "\u001A";

    private final Reader in;
    private final @Nullable Charset charset;
    private final char[] buffer = new char[1 << 14];
    private final StringBuilder line = new StringBuilder();
    private int at;
    private int end;
    private long number;
    private boolean afterCarriageReturn;
    private boolean cut;
    private boolean metLegacyByte;

    /** Waits for the first two bytes. {@code declared} is the encoding unless those bytes show another. */
    public LineReader(InputStream bytes, @Nullable Charset declared) throws IOException {
        PushbackInputStream start = new PushbackInputStream(bytes, Integer.BYTES);
        Charset shown = sniff(start);
        charset = shown != null ? shown : declared;
        in = new InputStreamReader(start, charset != null ? charset : ISO_8859_1);
    }

    /** The next line without its end, or null after the last. */
    public @Nullable String next() throws IOException {
        line.setLength(0);
        cut = false;
        int allChars = 0;
        boolean ended = false;
        while (!ended && fill()) {
            if (afterCarriageReturn && buffer[at] == '\n') {
                at++;
            }
            int start = at;
            while (at < end && buffer[at] != '\n' && buffer[at] != '\r') {
                allChars |= buffer[at++];
            }
            int kept = Math.min(at - start, MAX_LINE_CHARS - line.length());
            cut |= kept < at - start;
            line.append(buffer, start, kept);
            ended = at < end;
            afterCarriageReturn = ended && buffer[at++] == '\r';
        }
        if (!ended && (line.isEmpty() || DOS_END_OF_FILE.contentEquals(line))) {
            return null;
        }
        number++;
        String text = charset == null && allChars > 0x7F ? decode(line.toString()) : line.toString();
        // Files that were joined have a mark on later lines too.
        return !text.isEmpty() && text.charAt(0) == BYTE_ORDER_MARK ? text.substring(1) : text;
    }

    /** The number of the last line, from 1. */
    public long number() {
        return number;
    }

    /** Whether the last line was longer than {@link #MAX_LINE_CHARS}. */
    public boolean wasCut() {
        return cut;
    }

    /** The encoding of the lines so far, in words. */
    String describeEncoding() {
        if (charset != null) {
            return charset.name();
        }
        return metLegacyByte ? "Windows-1252 assumed (see --encoding)" : "UTF-8";
    }

    @Override
    public void close() throws IOException {
        in.close();
    }

    private boolean fill() throws IOException {
        if (at == end) {
            at = 0;
            end = Math.max(0, in.read(buffer));
        }
        return at < end;
    }

    private String decode(String bytesAsChars) {
        ByteBuffer bytes = ByteBuffer.wrap(bytesAsChars.getBytes(ISO_8859_1));
        CharBuffer chars = CharBuffer.allocate(bytes.remaining());
        CharsetDecoder utf8 = UTF_8.newDecoder();
        while (utf8.decode(bytes, chars, true).isError()) {
            chars.put(new String(new byte[] {bytes.get()}, WINDOWS_1252));
            metLegacyByte = true;
        }
        return chars.flip().toString();
    }

    /** Without a mark, UTF-16 shows by the zero byte beside a first character that is ASCII. */
    private static @Nullable Charset sniff(PushbackInputStream in) throws IOException {
        byte[] two = peek(in, 2);
        if (two.length < 2) {
            return null;
        }
        int first = ByteBuffer.wrap(two).getChar();
        if (first == 0xFFFE || first == 0) {
            byte[] four = peek(in, Integer.BYTES);
            int word = four.length == Integer.BYTES ? ByteBuffer.wrap(four).getInt() : 0;
            if (word == 0xFFFE0000 || word == 0xFEFF) {
                return Charset.forName(first == 0 ? "UTF-32BE" : "UTF-32LE");
            }
        }
        if (first == 0xFFFE || (two[0] > 0 && two[1] == 0)) {
            return UTF_16LE;
        }
        return first == 0xFEFF || (two[0] == 0 && two[1] > 0) ? UTF_16BE : null;
    }

    private static byte[] peek(PushbackInputStream in, int count) throws IOException {
        byte[] bytes = in.readNBytes(count);
        in.unread(bytes);
        return bytes;
    }
}
