using System.Net.Sockets;

namespace RadioTools;

internal enum SerialLine
{
    Rts,
    Dtr,
    Cts,
    Dsr,
}

internal interface ITransportListener
{
    /// <summary>The buffer is valid only during the call.</summary>
    void Received(byte[] buffer, int count);

    void Lost(string cause);
}

/// <summary>A byte stream to a radio. It can be opened again after it was closed.</summary>
internal abstract class Transport(RadioClock clock) : IDisposable
{
    /// <summary>How long after a connect a server may still hand over what the radio said before it.</summary>
    protected const int HandOverMs = 100;

    public RadioClock Clock => clock;

    /// <summary>Null where a server or a gateway sets the rate.</summary>
    public int? BaudRate { get; protected set; }

    /// <summary>Stops the next <see cref="Open"/>.</summary>
    public CancellationToken Opening { get; set; }

    /// <summary>False where what is received has had its echoes taken out already.</summary>
    public virtual bool CanEcho => true;

    /// <summary>The one variant that this transport carries; null for a plain byte stream.</summary>
    public virtual string? Variant => null;

    /// <summary>What to check when nothing at all is heard; null for the advice that fits a serial line.</summary>
    public virtual string? SilenceRemedy => null;

    /// <summary>What to check when the link is lost; null for the advice that fits a cable.</summary>
    public virtual string? LossRemedy => null;

    /// <summary>True where the requests of other clients can come between two of ours.</summary>
    public virtual bool IsShared => false;

    /// <summary>
    /// Until then, received bytes may stem from before the connection. Null where the open discards those.
    /// </summary>
    public double? OldBytesUntil { get; protected set; }

    /// <summary>False when whoever serves this endpoint is known to keep nothing for the next client.</summary>
    public Func<bool> MayHoldOldBytes { get; set; } = () => true;

    /// <summary>How long <see cref="GetLine"/> may lag behind the line itself.</summary>
    public virtual int LineReportMs => 0;

    public bool CanChangeBaudRate => BaudRate is not null;

    /// <summary>A byte is ten bits on the line, with its start and stop bits.</summary>
    public static double WireMs(int bytes, int baudRate) => bytes * 10 * 1000.0 / baudRate;

    public static bool IsLinkFault(Exception error) =>
        error
            is IOException
                or SocketException
                or ObjectDisposedException
                or InvalidOperationException
                or UnauthorizedAccessException
                or TimeoutException;

    public abstract void Open(ITransportListener listener);

    /// <summary>The user has turned to the port, to ask or to listen.</summary>
    public virtual void OnUse() { }

    /// <summary>Comes before each write. A trace throws here for a request that it lacks.</summary>
    public virtual void Admit(RadioMessage message) { }

    public abstract void Write(byte[] bytes);

    /// <summary>Runs work that a call can do without. Only a trace can lack it, and then gives false.</summary>
    public virtual bool Try(Action work, bool isPrecaution)
    {
        work();
        return true;
    }

    /// <inheritdoc cref="Link.RefuseByVersion"/>
    public virtual void Refuse(RadioException refusal) => throw refusal;

    public abstract void Close();

    /// <summary>Takes effect after what was written has left.</summary>
    public virtual void ChangeBaudRate(int baudRate) => BaudRate = baudRate;

    /// <summary>Waits until what was written has left.</summary>
    public virtual void Drain() { }

    public virtual void SetLine(SerialLine line, bool isAsserted) => throw NoLines();

    public virtual bool GetLine(SerialLine line) => throw NoLines();

    public void Dispose()
    {
        Close();
        Release();
    }

    /// <summary>Frees what outlasts a reconnection.</summary>
    protected virtual void Release() => clock.Dispose();

    protected static RadioException NoLines() =>
        RadioException.Unsupported(
            "This port has no control lines. A wake-up handshake needs a real serial port or an rfc2217:// server."
        );
}
