using System.Net;
using System.Net.Sockets;
using RadioTools.Avisaro;

namespace RadioTools.Simulators;

/// <summary>The module's handles. Its sockets are real, and stay on loopback unless the network is allowed.</summary>
internal sealed class ModuleSockets(RadioClock clock, bool mayUseNetwork)
{
    public const int PollMs = 10;

    private const int ConnectLimitMs = 3000;

    // Handle 101 starts out connected to a built-in peer that echoes, so that there is something to try.
    private readonly SortedDictionary<int, ModuleSocket> _open = new()
    {
        [AvisaroTextCommands.FirstTcpHandle] = new(null, "TCP"),
    };
    private readonly List<ModuleSocket> _closing = [];
    private Func<bool>? _isWanted;
    private bool _isPolling;

    public Action? Polled { get; init; }

    private IPAddress LocalAddress => mayUseNetwork ? IPAddress.Any : IPAddress.Loopback;

    public ModuleSocket? Find(int handle)
    {
        KeepPolling(null);
        return _open.TryGetValue(handle, out var socket) ? socket : null;
    }

    public bool MayReach(string address) =>
        !IsCutOff && (mayUseNetwork || IPAddress.IsLoopback(IPAddress.Parse(address)));

    /// <summary>The radio is deaf.</summary>
    public bool IsCutOff { get; init; }

    public int Connect(int handle, string address, int port)
    {
        void Prepare(Socket socket) =>
            Sockets.AwaitConnect(socket.ConnectAsync(IPAddress.Parse(address), port), ConnectLimitMs);

        return MayReach(address) ? Open(handle, "TCP", Prepare) : AvisaroErrors.NoConnection;
    }

    public int Listen(int handle, int port)
    {
        void Prepare(Socket socket)
        {
            socket.Bind(new IPEndPoint(LocalAddress, port));
            socket.Listen(1);
        }

        return Open(handle, "TCP", Prepare);
    }

    public int OpenUdp(int handle, string address, int port, int localPort)
    {
        void Prepare(Socket socket)
        {
            socket.Bind(new IPEndPoint(LocalAddress, localPort));
            socket.Connect(IPAddress.Parse(address), port);
        }

        return MayReach(address) ? Open(handle, "UDP", Prepare) : AvisaroErrors.NetworkDown;
    }

    /// <summary>What was sent still goes out.</summary>
    public bool Close(int handle)
    {
        if (Find(handle) is not { } socket)
        {
            return false;
        }

        _open.Remove(handle);
        if (socket.Flush())
        {
            socket.Dispose();
        }
        else
        {
            _closing.Add(socket);
        }

        return true;
    }

    public void CloseAll()
    {
        foreach (var socket in _open.Values.Concat(_closing))
        {
            socket.Dispose();
        }

        _open.Clear();
        _closing.Clear();
    }

    public void Reset()
    {
        CloseAll();
        _open[AvisaroTextCommands.FirstTcpHandle] = new(null, "TCP");
    }

    public string Status() =>
        string.Concat(
            _open.Select(pair =>
                $"{pair.Value.Type}: {pair.Key} {pair.Value.State} 0 0 1000 {pair.Value.LocalPort} 0 -\r\n"
            )
        ) + "POOL: 8";

    public IEnumerable<RadioSimulatedDevice> Describe() =>
        _open.Select(pair => new RadioSimulatedDevice(
            Values.Format(pair.Key),
            pair.Value.IsBuiltIn ? "Echo peer" : $"{pair.Value.Type} socket",
            new() { ["State"] = pair.Value.State, ["BytesSent"] = pair.Value.BytesSent }
        ));

    /// <summary>Polls while a stream runs or bytes wait to go out, and not while the module is idle.</summary>
    public void KeepPolling(Func<bool>? isWanted)
    {
        _isWanted = isWanted ?? _isWanted;
        if (_isPolling || (isWanted is null && _closing.Count == 0 && _open.Values.All(socket => socket.IsBuiltIn)))
        {
            return;
        }

        _isPolling = true;
        clock.Schedule(PollMs, Poll);
    }

    private void Poll()
    {
        var isFlushed = _open.Values.Select(socket => socket.Flush()).ToList().TrueForAll(isDone => isDone);
        foreach (var socket in _closing.FindAll(socket => socket.Flush()))
        {
            socket.Dispose();
            _closing.Remove(socket);
        }

        Polled?.Invoke();
        _isPolling = !isFlushed || _closing.Count > 0 || _isWanted?.Invoke() == true;
        if (_isPolling)
        {
            clock.Schedule(PollMs, Poll);
        }
    }

    private int Open(int handle, string type, Action<Socket> prepare)
    {
        if (_open.TryGetValue(handle, out var taken) && !taken.IsBuiltIn)
        {
            return type == "UDP" ? AvisaroErrors.AlreadyOpen : AvisaroErrors.HandleUsed;
        }

        var socket =
            type == "UDP"
                ? new Socket(AddressFamily.InterNetwork, SocketType.Dgram, ProtocolType.Udp)
                : new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            prepare(socket);
            socket.Blocking = false;
            _open[handle] = new(socket, type);
            return 0;
        }
        catch (SocketException)
        {
            socket.Dispose();
            return AvisaroErrors.NoConnection;
        }
    }
}
