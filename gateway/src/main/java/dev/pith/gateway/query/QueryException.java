package dev.pith.gateway.query;

import dev.pith.io.cli.UserException;

/** A question that cannot be answered as it stands. The message says what to ask instead. */
public final class QueryException extends UserException {
    private static final long serialVersionUID = 1L;

    /** What is wrong with the question. */
    public enum Fault {
        /** It names a device, stream or channel that the store does not know. */
        NOT_FOUND,
        INVALID,
        /** It is past a limit on the size of an answer, or on the work for one. */
        TOO_LARGE
    }

    private final Fault fault;

    public QueryException(Fault fault, String message) {
        super(message);
        this.fault = fault;
    }

    static QueryException invalid(String message) {
        return new QueryException(Fault.INVALID, message);
    }

    public Fault fault() {
        return fault;
    }
}
