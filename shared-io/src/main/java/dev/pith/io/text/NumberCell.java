package dev.pith.io.text;

import com.fasterxml.jackson.core.io.NumberInput;
import java.math.BigDecimal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a cell as a value, however it is spelled. It is reusable, and tells of the cell that it read last. */
public final class NumberCell {
    /** What a cell holds. */
    public enum Kind {
        MISSING,
        /** Digits with no fraction that fit 64 bits. {@code -0} is a double. */
        INTEGER,
        DOUBLE,
        /** Such as {@code true} or {@code OFF}, whose value is 1 or 0. */
        BOOLEAN,
        TEXT;

        public boolean isNumber() {
            return this == INTEGER || this == DOUBLE;
        }
    }

    /** What a cell's spelling tells of the decimal mark. */
    public enum Evidence {
        NONE,
        POINT,
        COMMA,
        /** Like 1.234, which is also a thousand and more. */
        UNCLEAR_POINT,
        UNCLEAR_COMMA;

        public boolean isUnclear() {
            return this == UNCLEAR_POINT || this == UNCLEAR_COMMA;
        }
    }

    private static final int MAX_CELL_CHARS = 400;
    private static final int DIGITS_IN_A_LONG = 18;
    private static final int NO_EXPONENT = Integer.MIN_VALUE;
    private static final long EXACT_IN_A_DOUBLE = 1L << 53;
    private static final Pattern SPELLING =
            Pattern.compile("(?<sign>[-+]?)(?:(?<=[-+]) ++)?(?<digits>\\d(?:[\\d.,' ]*[\\d.,])?|[.,]\\d+)"
                    + "(?<exponent>[eE][-+]?\\d{1,4})?(?<minus>-?)(?: ?(?<unit>" + Units.FORM + "))?");
    private static final Pattern HEXADECIMAL = Pattern.compile("0[xX]\\p{XDigit}{1,15}");
    private static final Pattern THOUSANDS = Pattern.compile("[1-9]\\d{0,2}([.,' ])\\d{3}(?:\\1\\d{3})*");

    private Evidence evidence = Evidence.NONE;
    private String unit = "";
    private long integer;
    private double real;

    /** Whether {@link #real} is yet to be worked out from {@link #digits}, which a survey seldom needs. */
    private boolean pending;

    // A plain cell is digits / 10^scale.
    private boolean negative;
    private long digits;
    private int scale;

    /** Any other finite cell, with all its digits. */
    private @Nullable BigDecimal spelled;

    private boolean scientific;

    // A column has few words, and looking one up takes several patterns.
    private String lastWord = "";
    private Kind lastWordKind = Kind.MISSING;
    private double lastWordValue;

    /** Only a cell such as 1,234 or 1.234 depends on {@code decimalComma}. All others show their decimal mark. */
    public Kind read(String cell, boolean decimalComma) {
        return read(cell, Cells.toLatin1(cell), 0, cell.length(), decimalComma);
    }

    /** A cell beyond the last is missing. */
    public Kind read(Cells cells, int index, boolean decimalComma) {
        return read(cells.text(), cells.latin1(), cells.start(index), cells.end(index), decimalComma);
    }

    private Kind read(String text, byte[] latin1, int from, int to, boolean decimalComma) {
        if (spelled != null) {
            spelled = null;
            unit = "";
        }
        pending = false;
        scientific = false;
        Kind kind = from == to ? Kind.MISSING : readPlain(latin1, from, to, decimalComma);
        return kind.isNumber() ? kind : readRest(text, from, to, decimalComma);
    }

    /** Kept out of {@link #read}, so that the compiler finds that small. */
    private Kind readRest(String text, int from, int to, boolean decimalComma) {
        evidence = Evidence.NONE;
        if (from == to || to - from > MAX_CELL_CHARS) {
            return from == to ? Kind.MISSING : Kind.TEXT;
        }
        if (to - from == lastWord.length() && text.startsWith(lastWord, from)) {
            return setWord();
        }
        return readOther(text.substring(from, to), decimalComma);
    }

    /** The value of an integer or a boolean. */
    public long asLong() {
        return integer;
    }

    /** The nearest double to any value. */
    public double asDouble() {
        if (pending) {
            pending = false;
            // With both operands exact, the quotient is the correctly rounded value.
            double size = digits < EXACT_IN_A_DOUBLE && scale >= 0 && scale <= DIGITS_IN_A_LONG
                    ? digits / NumberText.powerOfTen(scale)
                    : NumberInput.parseDouble(digits + "e" + -scale, true);
            real = negative ? -size : size;
        }
        return real;
    }

    /** What followed the number, such as "%"; mostly empty. */
    public String unit() {
        return unit;
    }

    public Evidence evidence() {
        return evidence;
    }

    /** The decimal places that the value needs. */
    public int places() {
        if (spelled != null) {
            return Math.max(0, spelled.stripTrailingZeros().scale());
        }
        int places = scale;
        for (long rest = digits; places > 0 && rest % 10 == 0; rest /= 10) {
            places--;
        }
        return Math.max(0, places);
    }

    /** A quick test that spares most calls of {@link #places}. */
    public boolean mayHaveMorePlacesThan(int count) {
        return spelled != null || scale > count;
    }

    /** Whether a number was more than digits with one mark, a sign and an exponent. */
    public boolean wasSpelledOut() {
        return spelled != null;
    }

    /** A finite value, with all the digits that were written. */
    public BigDecimal asDecimal() {
        return spelled != null ? spelled : BigDecimal.valueOf(negative ? -digits : digits, scale);
    }

    /** The value times a factor, if that is whole and quick to work out; otherwise {@link Long#MIN_VALUE}. */
    public long timesExactly(long factor) {
        if (spelled != null || scale < 0 || scale > DIGITS_IN_A_LONG) {
            return Long.MIN_VALUE;
        }
        long divisor = (long) NumberText.powerOfTen(scale);
        long each = factor / divisor;
        if (each * divisor != factor || Math.multiplyHigh(digits, each) != 0 || digits * each < 0) {
            return Long.MIN_VALUE;
        }
        return negative ? -digits * each : digits * each;
    }

    /** Whether this is a whole number, written out, that a double would turn into another. */
    public boolean isRoundedWhole() {
        if (scientific || (spelled == null && Math.abs(digits) < EXACT_IN_A_DOUBLE) || places() > 0) {
            return false;
        }
        if (Math.abs(asDouble()) < EXACT_IN_A_DOUBLE) {
            return false;
        }
        BigDecimal written = asDecimal();
        return written.compareTo(new BigDecimal(real)) != 0
                && written.compareTo(new BigDecimal(NumberText.of(real))) != 0;
    }

    /** Reads up to 18 significant digits with at most one mark and a short exponent, which is nearly every cell. */
    private Kind readPlain(byte[] text, int from, int to, boolean decimalComma) {
        negative = text[from] == '-';
        int first = negative || text[from] == '+' ? from + 1 : from;
        long sum = 0;
        int end = first;
        for (int digit; end < to && (digit = text[end] - '0') >= 0 && digit <= 9; end++) {
            sum = sum * 10 + digit;
        }
        int mark = end < to && (text[end] == '.' || text[end] == ',') ? end++ : -1;
        for (int digit; end < to && (digit = text[end] - '0') >= 0 && digit <= 9; end++) {
            sum = sum * 10 + digit;
        }
        int count = end - first - (mark < 0 ? 0 : 1);
        int exponent = end == to ? 0 : exponent(text, end, to);
        if (count == 0
                || (count > DIGITS_IN_A_LONG && !fitsALong(text, first, end, count))
                || exponent == NO_EXPONENT) {
            return Kind.TEXT;
        }
        scientific = end < to;
        digits = sum;
        scale = (mark < 0 ? 0 : end - mark - 1) - exponent;
        if (mark >= 0) {
            boolean comma = text[mark] == ',';
            boolean unclear = scale == 3 && !scientific && mark > first && mark - first <= 3 && text[first] != '0';
            evidence = evidence(comma, unclear);
            if (unclear && comma != decimalComma) {
                return setWhole(negative ? -sum : sum);
            }
        } else {
            evidence = Evidence.NONE;
            if (!scientific && (sum != 0 || !negative)) {
                return setWhole(negative ? -sum : sum);
            }
        }
        pending = true;
        return Kind.DOUBLE;
    }

    /** Whether so many digits are few enough without the zeros in front; or one more, as nanoseconds since 1970 have. */
    private static boolean fitsALong(byte[] text, int from, int to, int count) {
        int at = from;
        int significant = count;
        for (; at < to && text[at] <= '0'; at++) {
            significant -= text[at] == '0' ? 1 : 0;
        }
        return count <= 2 * DIGITS_IN_A_LONG
                && (significant <= DIGITS_IN_A_LONG || (significant == DIGITS_IN_A_LONG + 1 && text[at] < '9'));
    }

    /** An exponent of one or two digits that ends the cell. */
    private static int exponent(byte[] text, int from, int to) {
        int sign = from + 1 < to ? text[from + 1] : 0;
        int first = sign == '-' || sign == '+' ? from + 2 : from + 1;
        if ((text[from] != 'e' && text[from] != 'E') || first == to || to - first > 2) {
            return NO_EXPONENT;
        }
        int size = 0;
        for (int at = first; at < to; at++) {
            int c = text[at];
            if (c < '0' || c > '9') {
                return NO_EXPONENT;
            }
            size = size * 10 + (c - '0');
        }
        return sign == '-' ? -size : size;
    }

    private Kind readOther(String written, boolean decimalComma) {
        String cell = ValueWords.withoutApostrophes(toAscii(written));
        if (HEXADECIMAL.matcher(cell).matches()) {
            return setWhole(Long.decode(cell));
        }
        boolean bracketed = cell.startsWith("(") && cell.endsWith(")");
        Matcher parts = SPELLING.matcher(bracketed ? "-" + cell.substring(1, cell.length() - 1) : cell);
        if (!parts.matches()) {
            lastWord = written;
            lookUpWord(cell);
            return setWord();
        }
        String sign = parts.group("sign") + parts.group("minus");
        String exponent = parts.group("exponent");
        String figures = withoutThousands(parts.group("digits"), decimalComma, exponent != null);
        if (sign.length() > 1 || figures.isEmpty()) {
            return Kind.TEXT;
        }
        unit = parts.group("unit") != null ? Units.withDegrees(parts.group("unit")) : "";
        scientific = exponent != null;
        String plain = sign + figures + (scientific ? exponent : "");
        real = Double.parseDouble(plain);
        BigDecimal exact = new BigDecimal(plain);
        spelled = exact;
        if (Double.isInfinite(real) || (real == 0 && exact.signum() != 0)) {
            return Kind.TEXT;
        }
        boolean whole = !scientific && figures.indexOf('.') < 0 && !(real == 0 && sign.equals("-"));
        return whole && exact.toBigInteger().bitLength() < Long.SIZE ? setWhole(exact.longValue()) : Kind.DOUBLE;
    }

    /** The digits with a point for their decimal mark and no other mark; or empty if the marks make no sense. */
    private String withoutThousands(String digits, boolean decimalComma, boolean scientific) {
        int mark = Math.max(digits.lastIndexOf('.'), digits.lastIndexOf(','));
        if (mark >= 0) {
            boolean comma = digits.charAt(mark) == ',';
            boolean repeated = digits.indexOf(digits.charAt(mark)) < mark;
            boolean unclear =
                    !scientific && !repeated && THOUSANDS.matcher(digits).matches();
            evidence = evidence(comma != repeated, unclear);
            if (repeated || (unclear && comma != decimalComma)) {
                mark = -1;
            }
        }
        String whole = mark < 0 ? digits : digits.substring(0, mark);
        String fraction = mark < 0 ? "" : digits.substring(mark + 1);
        Matcher grouped = THOUSANDS.matcher(whole);
        if (grouped.matches()) {
            whole = whole.replace(grouped.group(1), "");
        }
        return isDigits(whole) && isDigits(fraction) ? whole + (mark < 0 ? "" : "." + fraction) : "";
    }

    private void lookUpWord(String cell) {
        Double nonFinite = ValueWords.toNonFinite(cell);
        Boolean state = ValueWords.toBoolean(cell);
        if (nonFinite != null) {
            lastWordKind = Kind.DOUBLE;
            lastWordValue = nonFinite;
        } else if (state != null) {
            lastWordKind = Kind.BOOLEAN;
            lastWordValue = state ? 1 : 0;
        } else {
            lastWordKind = ValueWords.isMissing(cell) ? Kind.MISSING : Kind.TEXT;
        }
    }

    private Kind setWord() {
        setWhole(lastWordValue == 1 ? 1 : 0);
        real = lastWordValue;
        return lastWordKind;
    }

    private Kind setWhole(long value) {
        integer = value;
        real = (double) value;
        negative = false;
        digits = value;
        scale = 0;
        return Kind.INTEGER;
    }

    private static Evidence evidence(boolean comma, boolean unclear) {
        if (unclear) {
            return comma ? Evidence.UNCLEAR_COMMA : Evidence.UNCLEAR_POINT;
        }
        return comma ? Evidence.COMMA : Evidence.POINT;
    }

    private static boolean isDigits(String text) {
        return text.chars().allMatch(c -> c >= '0' && c <= '9');
    }

    /** Replaces typographic minus signs, apostrophes and spaces, and the digits of other scripts. */
    public static String toAscii(String cell) {
        char[] chars = cell.toCharArray();
        for (int i = 0; i < chars.length; i++) {
            char c = chars[i];
            if (c == '\u2212' || c == '\u2013') {
                chars[i] = '-';
            } else if (c == '\u2019') {
                chars[i] = '\'';
            } else if (c >= '\uFF01' && c <= '\uFF5E') {
                chars[i] = (char) (c - '\uFF01' + '!');
            } else if (c > '~' && Character.isSpaceChar(c)) {
                chars[i] = ' ';
            } else if (c > '~' && Character.isDigit(c)) {
                chars[i] = Character.forDigit(Character.digit(c, 10), 10);
            }
        }
        return new String(chars);
    }
}
