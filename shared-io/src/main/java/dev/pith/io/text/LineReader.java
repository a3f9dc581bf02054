package dev.pith.io.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/**
 * Lines of text in any of the {@link Encodings} and with any line ends. It never waits for more than the line that it
 * returns, so it suits pipes.
 */
public final class LineReader implements Closeable {
    /** A longer line is cut after this many characters, and the rest is not read until more is asked for. */
    public static final int MAX_LINE_CHARS = 1 << 18;

    private static final int CHUNK_CHARS = 1 << 14;
    private static final char BYTE_ORDER_MARK = '\uFEFF';
    private static final String DOS_END_OF_FILE = "\u001A";

    private final InputStream bytes;

    /** Null where no encoding is known. Each character then stands for a byte, until its line is decoded. */
    private final @Nullable Reader decoder;

    private final @Nullable Charset charset;
    private final byte[] byteBuffer;
    private final char[] charBuffer;

    /** What was read last. It is a string because searching and copying those takes vector instructions. */
    private String chunk = "";

    private int at;
    private int nextCarriageReturn;
    private boolean chunkIsAscii;
    private long number;
    private boolean afterCarriageReturn;
    private boolean cut;
    private boolean metLegacyByte;

    /** Waits for the first two bytes. {@code declared} is the encoding unless those bytes show another. */
    public LineReader(InputStream bytes, @Nullable Charset declared) throws IOException {
        PushbackInputStream start = new PushbackInputStream(bytes, Integer.BYTES);
        Charset shown = Encodings.sniff(start);
        charset = shown != null ? shown : declared;
        this.bytes = start;
        decoder = charset != null ? new InputStreamReader(start, charset) : null;
        byteBuffer = new byte[charset != null ? 0 : CHUNK_CHARS];
        charBuffer = new char[CHUNK_CHARS - byteBuffer.length];
    }

    /** The next line without its end, or null after the last. */
    public @Nullable String next() throws IOException {
        while (cut) {
            nextPiece();
        }
        if (afterCarriageReturn && fill() && chunk.charAt(at) == '\n') {
            at++;
        }
        afterCarriageReturn = false;
        if (!fill()) {
            return null;
        }
        String text = nextPiece();
        if (text.equals(DOS_END_OF_FILE) && chunk.isEmpty()) {
            return null;
        }
        number++;
        // Files that were joined have a mark on later lines too.
        return !text.isEmpty() && text.charAt(0) == BYTE_ORDER_MARK ? text.substring(1) : text;
    }

    /** More of a line that {@link #wasCut}. It may be cut in its turn. */
    public String nextPiece() throws IOException {
        cut = false;
        int end = lineEnd();
        if (end < chunk.length()) {
            String text = chunk.substring(at, end);
            passLineEnd(end);
            return chunkIsAscii ? text : decode(text);
        }
        StringBuilder line = new StringBuilder();
        while (!cut && fill()) {
            end = lineEnd();
            int kept = Math.min(end, at + Math.max(0, MAX_LINE_CHARS - line.length()));
            while (kept < end && line.length() + kept - at < MAX_LINE_CHARS + 3 && continuesCharacter(kept)) {
                kept++;
            }
            line.append(chunk, at, kept);
            at = kept;
            cut = kept < end;
            if (!cut && end < chunk.length()) {
                passLineEnd(end);
                break;
            }
        }
        return decode(line.toString());
    }

    /** The number of the last line, from 1. */
    public long number() {
        return number;
    }

    /** Whether the line goes on after the text that was last returned. */
    public boolean wasCut() {
        return cut;
    }

    /** The encoding of the lines so far, in words. */
    public String describeEncoding() {
        if (charset != null) {
            return charset.name();
        }
        return metLegacyByte ? "Windows-1252 assumed (see --encoding)" : "UTF-8";
    }

    @Override
    public void close() throws IOException {
        bytes.close();
    }

    private int lineEnd() {
        if (nextCarriageReturn < at) {
            nextCarriageReturn = find('\r');
        }
        return Math.min(find('\n'), nextCarriageReturn);
    }

    private int find(char c) {
        int index = chunk.indexOf(c, at);
        return index < 0 ? chunk.length() : index;
    }

    private void passLineEnd(int end) {
        afterCarriageReturn = end == nextCarriageReturn;
        at = end + 1;
    }

    private boolean continuesCharacter(int index) {
        return charset == null && (chunk.charAt(index) & 0xC0) == 0x80;
    }

    private boolean fill() throws IOException {
        if (at == chunk.length()) {
            readChunk();
        }
        return at < chunk.length();
    }

    private void readChunk() throws IOException {
        chunk = decoder != null
                ? new String(charBuffer, 0, Math.max(0, decoder.read(charBuffer)))
                : new String(byteBuffer, 0, Math.max(0, bytes.read(byteBuffer)), ISO_8859_1);
        chunkIsAscii = chunk.getBytes(UTF_8).length == chunk.length();
        at = 0;
        nextCarriageReturn = -1;
    }

    /** Where no encoding is known, each character so far stands for a byte. */
    private String decode(String text) {
        return charset != null ? text : Encodings.decodeUtf8(text.getBytes(ISO_8859_1), () -> metLegacyByte = true);
    }
}
