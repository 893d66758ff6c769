using System.IO.Ports;

namespace RadioTools;

/// <summary>A serial port through System.IO.Ports, with blocking reads.</summary>
internal class SerialTransport : ThreadedTransport
{
    private const int ReadLimitMs = 250;
    private const int OpenTries = 3;
    private const int OpenPauseMs = 60;
    private SerialPort? _port;
    private int _lock = -1;

    public SerialTransport(PortSettings settings)
        : base(settings) => BaudRate = settings.BaudRate;

    /// <summary>On Linux, a second descriptor that holds the lock; otherwise -1.</summary>
    protected int Descriptor => _lock;

    private SerialPort Port => _port ?? throw new IOException("the port is closed");

    public override void ChangeBaudRate(int baudRate)
    {
        Drain();
        try
        {
            Port.BaudRate = baudRate;
            BaudRate = baudRate;
        }
        catch (Exception error) when (IsRefusal(error))
        {
            throw SerialErrors.Explain(Settings with { BaudRate = baudRate }, error);
        }
    }

    public override void SetLine(SerialLine line, bool isAsserted) =>
        OnLines(() => line == SerialLine.Rts ? Port.RtsEnable = isAsserted : Port.DtrEnable = isAsserted);

    public override bool GetLine(SerialLine line) =>
        OnLines(() => line == SerialLine.Cts ? Port.CtsHolding : Port.DsrHolding);

    protected override void Connect()
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                SerialErrors.RefuseLockFile(Settings.Name);
                if (Libc.IsLinux)
                {
                    _lock = SerialErrors.OpenAndLock(Settings.Name);
                }

                OpenWithLinesIfAny();
                return;
            }
            catch (Exception error) when (error is RadioException || IsRefusal(error))
            {
                Disconnect();
                var failure = error as RadioException ?? SerialErrors.Explain(Settings, error);

                // A port that was closed a moment ago can still be held by its driver.
                if (failure.ErrorId != RadioErrorId.PortBusy || attempt == OpenTries)
                {
                    throw failure;
                }

                Clock.Pause(OpenPauseMs);
            }
        }
    }

    protected override int Read(byte[] buffer)
    {
        try
        {
            return Port.Read(buffer, 0, buffer.Length);
        }
        catch (TimeoutException)
        {
            // On Unix an unplugged port just stays silent, so its device file is watched instead.
            return IsStillThere() ? 0 : throw new IOException("the device was unplugged");
        }
    }

    protected override void Send(byte[] bytes) => Port.Write(bytes, 0, bytes.Length);

    protected override void Interrupt() => ClosePort();

    protected override void Disconnect()
    {
        ClosePort();
        Libc.Close(ref _lock);
    }

    private bool OnLines(Func<bool> work)
    {
        try
        {
            return work();
        }
        catch (OperationCanceledException error)
        {
            throw new RadioException(RadioErrorId.PortLost, Lost(Aborted(error)), Settings.Name, error);
        }
        catch (Exception error) when (IsLinkFault(error))
        {
            throw NoLines();
        }
    }

    private string Lost(IOException cause) => $"{Settings.Name} was lost: {cause.Message}. Check the cable.";

    /// <summary>No call here takes a token, so a cancellation is the system's doing.</summary>
    private static bool IsRefusal(Exception error) =>
        error is ArgumentException or OperationCanceledException || IsLinkFault(error);

    private static T Parse<T>(string name) => (T)Enum.Parse(typeof(T), name, ignoreCase: true);

    private bool IsStillThere()
    {
        var isDeviceFile = Settings.Name[0] == '/';
        return !isDeviceFile || File.Exists(Libc.IsLinux ? Libc.RealPath(Settings.Name) : Settings.Name);
    }

    // A virtual port has no DTR or RTS, and refuses to open when either is to be asserted.
    private void OpenWithLinesIfAny()
    {
        try
        {
            OpenPort(Settings.Dtr, Settings.Rts);
        }
        catch (IOException) when (Settings.Dtr || Settings.Rts)
        {
            ClosePort();
            OpenPort(dtr: false, rts: false);
        }
    }

    private void OpenPort(bool dtr, bool rts)
    {
        // The lines are set before opening, because a virtual port throws when they are set after.
        _port = new SerialPort(
            SerialNames.ForOpening(Settings.Name),
            BaudRate!.Value,
            Parse<Parity>(Settings.Parity),
            Settings.DataBits,
            Parse<StopBits>(Settings.StopBits)
        )
        {
            DtrEnable = dtr,
            RtsEnable = rts,
            Handshake = Settings.FlowControl == "None" ? Handshake.None : Handshake.RequestToSend,
            ReadTimeout = ReadLimitMs,
            WriteTimeout = WriteLimitMs,
        };
        _port.Open();
#if !NET
        // On .NET Framework the stream's finalizer throws for an unplugged adapter, which ends the process.
        GC.SuppressFinalize(_port.BaseStream);
#endif

        // A pseudo-terminal keeps what came before it was opened, which no request here asked for.
        _port.DiscardInBuffer();
    }

    /// <summary>Closing can throw or hang on an unplugged adapter, so it gets a thread and a deadline.</summary>
    private void ClosePort()
    {
        if (Interlocked.Exchange(ref _port, null) is not { } port)
        {
            return;
        }

        var closing = Threads.Start("closer", () =>
        {
            try
            {
                port.Dispose();
            }
            catch (Exception error)
            {
                // An exception that left this thread would end the user's whole session.
                System.Diagnostics.Debug.WriteLine(error);
            }
        });
        closing.Join(CloseLimitMs);
    }
}
