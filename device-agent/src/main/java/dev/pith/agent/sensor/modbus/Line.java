package dev.pith.agent.sensor.modbus;

import com.ghgande.j2mod.modbus.ModbusException;
import com.ghgande.j2mod.modbus.ModbusSlaveException;
import com.ghgande.j2mod.modbus.facade.AbstractModbusMaster;
import com.ghgande.j2mod.modbus.io.ModbusTransaction;
import com.ghgande.j2mod.modbus.msg.ModbusRequest;
import com.ghgande.j2mod.modbus.msg.ModbusResponse;
import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The connection to one endpoint, made when it is needed. The devices on one bus share it and take turns. */
final class Line {
    /** The device answered, with an exception code. */
    static final class RefusedException extends IOException {
        private static final long serialVersionUID = 1L;

        RefusedException(ModbusSlaveException cause) {
            super(cause.getMessage(), cause);
        }
    }

    /** A second try covers noise on a serial line, and a server that closes idle connections. */
    private static final int TRIES = 2;

    private final Endpoint endpoint;
    private final int timeoutMillis;
    private @Nullable AbstractModbusMaster master;
    private int transactionId;

    Line(Endpoint endpoint, Duration timeout) {
        this.endpoint = endpoint;
        this.timeoutMillis = (int) timeout.toMillis();
    }

    boolean isSetUpAs(Line other) {
        return endpoint.equals(other.endpoint) && timeoutMillis == other.timeoutMillis;
    }

    /** Fills the slots with the registers or bits from an address on. */
    synchronized void read(int unitId, Area area, int address, int[] slots) throws IOException {
        ModbusRequest request = area.request(address, slots.length);
        request.setUnitID(unitId);
        transactionId = (transactionId + 1) & 0xFF;
        request.setTransactionID(transactionId);
        ModbusResponse response = exchange(request);
        // A serial answer names no request, so one that comes late would be taken for the next device's.
        boolean fits = response.getFunctionCode() == request.getFunctionCode()
                && (endpoint instanceof Endpoint.Tcp || response.getUnitID() == unitId);
        if (!fits || !area.unpack(response, slots)) {
            close();
            throw new IOException("An answer on " + endpoint.name() + " does not fit the request. Raise timeout, and "
                    + "check that nothing else polls the bus.");
        }
    }

    private ModbusResponse exchange(ModbusRequest request) throws IOException {
        ModbusTransaction transaction = connected().getTransport().createTransaction();
        transaction.setRetries(TRIES);
        transaction.setRequest(request);
        try {
            transaction.execute();
            return transaction.getResponse();
        } catch (ModbusSlaveException e) {
            throw new RefusedException(e);
        } catch (ModbusException e) {
            close();
            throw new IOException(
                    "Unit " + request.getUnitID() + " on " + endpoint.name() + " does not answer. " + endpoint.advice(),
                    e);
        }
    }

    private AbstractModbusMaster connected() throws IOException {
        if (master == null) {
            AbstractModbusMaster fresh = endpoint.master(timeoutMillis);
            try {
                fresh.connect();
            } catch (Exception e) {
                throw new IOException(
                        "Cannot open " + endpoint.name() + " (" + e.getMessage() + "). " + endpoint.advice(), e);
            }
            master = fresh;
        }
        return master;
    }

    synchronized void close() {
        if (master != null) {
            master.disconnect();
            master = null;
        }
    }
}
