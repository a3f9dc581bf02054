package dev.pith.io.record;

import dev.pith.io.record.FieldRecord.Format;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds where JSON documents begin and end, however they are spread over lines, and gives each to {@link JsonFields}.
 * It holds one document at a time: of an outermost array of objects or arrays, that is one element.
 *
 * <p>A line that was cut short looks like the start of a longer document. What follows gives it away, by a value where
 * a comma should be or by a brace in the first column. It is then reported, and the new line is read afresh.
 */
final class JsonSplitter {
    /** A bracket also begins lines of a log, as in "[INFO]". */
    private static final Pattern START = Pattern.compile(
            "\\s*+(?:\\{|\\[\\s*+(?:$|[-+.\\d\"'{\\[\\]]|(?i:nan|inf|infinity|null|none|true|false)\\s*+[,\\]]))");

    private static final Pattern BETWEEN_ELEMENTS = Pattern.compile("\\s*+(?:$|[,\\]])");
    private static final Pattern LIKE_A_NUMBER = Pattern.compile("[-+]?\\.?\\d[^#]*+");
    private static final String CUT = "it is cut short.";

    private final RecordParser.Handler handler;
    private final BiPredicate<List<Field>, List<Field>> standsAlone;

    /** The records of the line at hand. They wait for its end, since "[12.5] Booting" is no reading. */
    private final List<FieldRecord> complete = new ArrayList<>();

    private final Matcher likeANumber = LIKE_A_NUMBER.matcher("");
    private boolean inArray;
    private boolean keepsArray;
    private boolean inLine;

    /** After damage, the lines that are indented by more than this are the rest of that document. */
    private int damagedIndent = Integer.MAX_VALUE;

    // The open document.
    private final StringBuilder document = new StringBuilder();
    private final StringBuilder word = new StringBuilder();
    private int depth;
    private char quote;
    private boolean escaped;
    private boolean afterValue;
    private int indent;
    private int firstLineLength;
    private long position;
    private String time = "";

    JsonSplitter(RecordParser.Handler handler, BiPredicate<List<Field>, List<Field>> standsAlone) {
        this.handler = handler;
        this.standsAlone = standsAlone;
    }

    boolean isOpen() {
        return depth > 0;
    }

    /** Whether the last text was a piece of a line, whose rest is to come. */
    boolean isInLine() {
        return inLine;
    }

    /** Returns false if the text has nothing to do with JSON. */
    boolean take(String text, boolean endsLine, String lineTime, long linePosition) {
        int lineIndent = text.length() - text.stripLeading().length();
        if (!inLine && isOpen() && beginsAnew(text, lineIndent)) {
            reject(document, new IOException(CUT));
        }
        if (!inLine && !isOpen()) {
            if (lineIndent > damagedIndent || (damagedIndent < Integer.MAX_VALUE && text.startsWith("}", lineIndent))) {
                return true;
            }
            damagedIndent = Integer.MAX_VALUE;
            if (!text.startsWith("{")
                    && !START.matcher(text).lookingAt()
                    && !(inArray && BETWEEN_ELEMENTS.matcher(text).lookingAt())) {
                return false;
            }
        }
        boolean wholeArray = endsLine
                && !inLine
                && !isOpen()
                && text.startsWith("[", lineIndent)
                && text.stripTrailing().endsWith("]");
        inArray &= !(wholeArray && lineIndent == 0 && text.startsWith("[{")); // The array before it was cut short.
        keepsArray = wholeArray && !inArray && isOneRecord(text);
        inLine = !endsLine;
        try {
            for (int at = 0; at < text.length(); at++) {
                if (!isOpen() || opensRecords(text.charAt(at))) {
                    indent = lineIndent;
                    position = linePosition;
                    time = lineTime;
                    firstLineLength = 0;
                }
                scan(text.charAt(at));
            }
            if (endsLine && isOpen()) {
                endLine();
            }
            complete.forEach(handler::record);
        } catch (IOException e) {
            boolean spansLines = firstLineLength > 0 || (isOpen() && inArray);
            if (inArray) {
                complete.forEach(handler::record);
            }
            reject(document.isEmpty() ? text : document, e);
            damagedIndent = spansLines ? indent : Integer.MAX_VALUE;
        } finally {
            complete.clear();
        }
        return true;
    }

    void finish() {
        if (isOpen()) {
            reject(document, new IOException(CUT));
        }
        inArray = false;
        inLine = false;
        damagedIndent = Integer.MAX_VALUE;
    }

    private boolean beginsAnew(String line, int lineIndent) {
        boolean spreadOut = firstLineLength == 1;
        boolean goesOn = line.isBlank() || ",:]}".indexOf(line.charAt(lineIndent)) >= 0;
        return lineIndent <= indent && (afterValue ? !goesOn : !spreadOut && line.startsWith("{", lineIndent));
    }

    private void endLine() throws IOException {
        if (quote != 0) {
            throw new IOException(CUT);
        }
        endWord();
        if (firstLineLength == 0) {
            firstLineLength = document.length();
        }
    }

    private void scan(char c) throws IOException {
        if (document.length() + word.length() > RecordParser.MAX_RECORD_CHARS) {
            throw new JsonFields.LimitException("it has more than " + RecordParser.MAX_RECORD_CHARS + " characters.");
        }
        if (quote != 0) {
            document.append(c);
            afterValue = c == quote && !escaped;
            quote = afterValue ? 0 : quote;
            escaped = c == '\\' && !escaped;
        } else if (Character.isWhitespace(c) || c == 0) {
            endWord();
        } else if (c == '{' || c == '[') {
            open(c);
        } else if (!isOpen()) {
            if (c != ',' && !(c == ']' && inArray)) {
                throw new IOException(JsonFields.NOT_JSON);
            }
            inArray &= c != ']';
        } else if (c == '}' || c == ']') {
            close(c);
        } else if (c == ',' || c == ':') {
            endWord();
            document.append(c);
            afterValue = false;
        } else if (c == '"' || c == '\'') {
            endWord();
            beginValue();
            document.append(c);
            quote = c;
        } else {
            word.append(c);
        }
    }

    private void open(char bracket) throws IOException {
        endWord();
        if (opensRecords(bracket)) {
            inArray = true;
            clear();
        }
        beginValue();
        document.append(bracket);
        depth++;
    }

    /** Whether this character shows that the outermost array holds records, and is itself none. */
    private boolean opensRecords(char c) {
        return (c == '{' || c == '[') && !inArray && !keepsArray && "[".contentEquals(document);
    }

    private void close(char bracket) throws IOException {
        endWord();
        document.append(bracket);
        afterValue = true;
        if (--depth == 0) {
            List<Field> fields = JsonFields.of(document.toString());
            complete.add(new FieldRecord(Format.JSON, position, time, List.of(), fields));
            clear();
        }
    }

    /** Bare words such as nan, None and keys without quotes are put in quotes, which makes them JSON. */
    private void endWord() throws IOException {
        if (!word.isEmpty()) {
            beginValue();
            boolean bare = likeANumber.reset(word).matches() || "null".contentEquals(word);
            document.append(bare ? word : "\"" + word + '"');
            word.setLength(0);
            afterValue = true;
        }
    }

    private void beginValue() throws IOException {
        if (afterValue) {
            throw new IOException(JsonFields.NOT_JSON);
        }
    }

    /** Whether a line or a message is one array, whose elements are the parts of one record. */
    private boolean isOneRecord(String text) {
        JsonSplitter trial = new JsonSplitter(handler, standsAlone);
        boolean hasElements = false;
        try {
            for (int at = 0; at < text.length() && trial.complete.size() < 2; at++) {
                trial.scan(text.charAt(at));
                hasElements |= trial.inArray && !trial.complete.isEmpty();
            }
        } catch (IOException e) {
            // The scan that counts will report it.
        }
        return hasElements
                && !standsAlone.test(
                        trial.complete.get(0).fields(),
                        trial.complete.size() > 1 ? trial.complete.get(1).fields() : List.of());
    }

    private void reject(CharSequence sample, IOException cause) {
        String problem = RecordParser.quoted(sample) + " is left out: " + cause.getMessage();
        if (cause instanceof JsonFields.LimitException) {
            handler.overLimit(position, problem);
        } else {
            handler.damaged(position, problem);
        }
        inLine = false;
        clear();
    }

    private void clear() {
        document.setLength(0);
        word.setLength(0);
        depth = 0;
        quote = 0;
        escaped = false;
        afterValue = false;
    }
}
