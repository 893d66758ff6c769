using System.Net;
using System.Net.Sockets;

namespace RadioTools;

/// <summary>Binds and connects sockets, for ports and simulators alike.</summary>
internal static class Sockets
{
    private const int Backlog = 16;

    /// <summary>A UDP socket at that place, or a TCP socket that listens there.</summary>
    public static Socket Bind(IPEndPoint local, ProtocolType protocol)
    {
        var isTcp = protocol == ProtocolType.Tcp;
        var socket = new Socket(local.AddressFamily, isTcp ? SocketType.Stream : SocketType.Dgram, protocol);
        try
        {
            socket.Bind(local);
            if (isTcp)
            {
                socket.Listen(Backlog);
            }

            return socket;
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    public static void AwaitConnect(Task connecting, int limitMs, CancellationToken token = default)
    {
        if (Task.WaitAny([connecting], limitMs, token) < 0)
        {
            throw new SocketException((int)SocketError.TimedOut);
        }

        connecting.GetAwaiter().GetResult();
    }
}
