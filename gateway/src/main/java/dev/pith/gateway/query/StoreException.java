package dev.pith.gateway.query;

import dev.pith.io.cli.UserException;

/** The database is unreachable, full or damaged. The same call may succeed later. */
public final class StoreException extends UserException {
    private static final long serialVersionUID = 1L;

    public StoreException(String message) {
        super(message);
    }

    public StoreException(String message, Throwable cause) {
        super(message, cause);
    }
}
