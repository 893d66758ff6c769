namespace RadioTools;

/// <summary>Records a port's traffic as pcapng. Each packet is one message, with its meaning as the comment.</summary>
internal sealed class TraceWriter : IDisposable
{
    private const int OnlyInterface = 0;
    private const int LongestText = 2000;

    private static readonly FileKind Kind = FileKind.Renewed("trace", head =>
        head.StartsWith("\n\r\r\n", StringComparison.Ordinal) && head.Contains("RadioTools format=")
    );

    /// <summary>A replay records only the requests that are made of it.</summary>
    private static readonly FileKind Replayed = new("trace", path => [FileKind.Whole(path) with { IsReading = true }]);

    private readonly object _gate = new();
    private readonly PortSettings _settings;
    private readonly string _description;
    private readonly OldFile _old;
    private (DateTime Time, double At)? _lastRequest;
    private FileStream? _file;
    private string? _kept;
    private bool _isStarted;

    /// <summary>An existing trace is kept until the port has opened.</summary>
    public TraceWriter(string path, PortSettings settings, Transport transport)
    {
        var variant = transport.Variant ?? settings.Variant;
        _description =
            $"RadioTools format={Pcapng.FormatVersion} protocol={settings.Protocol} variant={variant}"
            + $" exchanges={Pcapng.ExchangesVersion}"
            + (transport.IsShared ? " shared=1" : "");
        _settings = settings;
        var isReplayed =
            settings.Endpoint.Scheme is ReplayScheme replay && replay.KeyOf(settings.Endpoint.Address) == path;
        _old = new(path, isReplayed ? Replayed : Kind);
        _file = UserFiles.Guard(path, "write", () =>
            new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.Read)
        );
    }

    /// <returns>A warning when the old file was kept, or not even the header could be written.</returns>
    public string? Start() => Append([]) ?? _kept;

    /// <returns>
    /// A warning when recording had to stop. A full disk must not break the exchange that is under way.
    /// </returns>
    public string? Write(RadioMessage message)
    {
        var bytes = _settings.ShowsSecrets ? message.Bytes : message.MaskedBytes;
        var microseconds = (TimeOf(message) - Pcapng.Epoch).Ticks / 10;
        var direction = message.Way == Way.Received ? Pcapng.Inbound : Pcapng.Outbound;
        byte[] packet =
        [
            .. OnlyInterface.ToLittleEndian(4),
            .. (microseconds >> 32).ToLittleEndian(4),
            .. microseconds.ToLittleEndian(4),
            .. bytes.Length.ToLittleEndian(4),
            .. bytes.Length.ToLittleEndian(4),
            .. Padded(bytes),
            .. Option(Pcapng.Comment, message.ToString()),
            .. Option(Pcapng.Flags, direction.ToLittleEndian(4)),
        ];
        return Append(Block(Pcapng.Packet, packet));
    }

    public void Dispose()
    {
        lock (_gate)
        {
            var file = _file;
            _file = null;
            try
            {
                file?.Dispose();
            }
            catch (IOException)
            {
                // Write has reported this already.
            }
        }
    }

    private static byte[] Padded(byte[] bytes) => [.. bytes, .. new byte[-bytes.Length & 3]];

    private static byte[] Option(int code, string text) =>
        Option(code, Encoding.UTF8.GetBytes(text.Length > LongestText ? text[..LongestText] : text));

    private static byte[] Option(int code, byte[] value) =>
        [.. code.ToLittleEndian(2), .. value.Length.ToLittleEndian(2), .. Padded(value)];

    private static byte[] Block(int type, byte[] body)
    {
        var length = (body.Length + Pcapng.BlockOverhead).ToLittleEndian(4);
        var endOfOptions = new byte[4];
        return [.. type.ToLittleEndian(4), .. length, .. body, .. endOfOptions, .. length];
    }

    private static byte[] SectionBlock()
    {
        byte[] version = [1, 0, 0, 0];
        var unknownLength = (-1L).ToLittleEndian(8);
        var application = Option(Pcapng.Application, "RadioTools");
        byte[] body = [.. Pcapng.ByteOrder.ToLittleEndian(4), .. version, .. unknownLength, .. application];
        return Block(Pcapng.Section, body);
    }

    /// <summary>A replay takes its delays from these times, so a step of the wall clock shows only at a request.</summary>
    private DateTime TimeOf(RadioMessage message)
    {
        lock (_gate)
        {
            var time = message.UtcTime!.Value;
            if (message.Way == Way.Sent || _lastRequest is not { } request)
            {
                _lastRequest = (time, message.ArrivedAt);
                return time;
            }

            var steady = request.Time.AddMilliseconds(message.ArrivedAt - request.At);
            return (time - steady).Duration() < SteadyTime.SmallestStep ? time : steady;
        }
    }

    private byte[] InterfaceBlock()
    {
        var noSnapLength = new byte[4];
        var name = Option(Pcapng.InterfaceName, _settings.Name);
        var description = Option(Pcapng.InterfaceDescription, _description);
        byte[] body = [.. Pcapng.UserLinkType.ToLittleEndian(4), .. noSnapLength, .. name, .. description];
        return Block(Pcapng.Interface, body);
    }

    private string? Append(byte[] block)
    {
        lock (_gate)
        {
            try
            {
                if (!_isStarted && _file is { CanSeek: true, Length: > 0 })
                {
                    _kept = _old.Keep([]);
                    _file.SetLength(0);
                }

                block = _isStarted ? block : [.. SectionBlock(), .. InterfaceBlock(), .. block];
                _isStarted = true;
                _file?.Write(block, 0, block.Length);
                _file?.Flush();
                return null;
            }
            catch (Exception error) when (error is IOException or RadioException)
            {
                Dispose();
                return $"Recording to {_settings.TracePath} stopped: {error.Message}";
            }
        }
    }
}
