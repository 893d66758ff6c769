using System.Net;
using System.Net.WebSockets;
#if NET
using System.Net.Http;
#endif

namespace RadioTools.Dpa;

/// <summary>The daemon's own WebSocket, or the one that the gateway's web server relays.</summary>
internal sealed class WebSocketChannel(string name, Uri server, Login login) : IMessageChannel
{
    private const int CloseLimitMs = 100;

    private readonly ClientWebSocket _socket = new();
#if NET
    private readonly TlsClient _tls = new(server.IdnHost, login);
#endif
    private readonly CancellationTokenSource _closing = new();

    public bool IsPublic => false;

    public string? LossRemedy =>
        _socket.CloseStatus switch
        {
            WebSocketCloseStatus.PolicyViolation => "Check the login, and the rules of the server or its proxy.",
            null or WebSocketCloseStatus.Empty => null,
            _ => "Check the server's log; the next request reconnects.",
        };

    private bool HasBrokersPath =>
        server.AbsolutePath.TrimEnd('/').EndsWith("/mqtt", StringComparison.OrdinalIgnoreCase);

    public void Open(IChannelListener listener, CancellationToken token)
    {
        if (HasBrokersPath && SpeaksMqtt(token))
        {
            throw RadioException.Argument($"{name} leads to a broker, not to a daemon. {MqttRoute.NoWebSocket}");
        }

        try
        {
            Connect().Finish(ChannelLimits.ConnectMs, token);
        }
        catch (Exception error) when (error is WebSocketException || Transport.IsLinkFault(error))
        {
            throw Refusal(error);
        }

        Threads.Start("reader", () => ReadAll(listener), Threads.SmallStack);
    }

    public void Send(string message)
    {
        try
        {
            var bytes = new ArraySegment<byte>(Encoding.UTF8.GetBytes(message));
            _socket.SendAsync(bytes, WebSocketMessageType.Text, true, default).Finish(ChannelLimits.SendMs);
        }
        catch (Exception error) when (error is WebSocketException or OperationCanceledException)
        {
            throw new IOException(ChannelTasks.CauseOf(error));
        }
    }

    public void Dispose()
    {
        if (_socket.State == WebSocketState.Open)
        {
            Task.WaitAny([_socket.CloseOutputAsync(WebSocketCloseStatus.NormalClosure, "", default)], CloseLimitMs);
        }

        _closing.Cancel();
        _closing.Dispose();
        _socket.Dispose();
    }

    /// <summary>
    /// A web server may relay any path to a daemon, so the server is asked. That takes a connection of its own, since a
    /// daemon may refuse one that offers a subprotocol.
    /// </summary>
    private bool SpeaksMqtt(CancellationToken token)
    {
        const string Mqtt = "mqtt";
        using var probe = new WebSocketChannel(name, server, login);

        // Some servers agree to whatever is offered first.
        probe._socket.Options.AddSubProtocol("none");
        probe._socket.Options.AddSubProtocol(Mqtt);
        try
        {
            probe.Connect().Finish(ChannelLimits.ConnectMs, token);
            return probe._socket.SubProtocol == Mqtt;
        }
        catch (Exception error) when (error is WebSocketException || Transport.IsLinkFault(error))
        {
            return false;
        }
    }

    /// <summary>With no proxy and no redirection, so that a token goes only to the host that was named.</summary>
    private async Task Connect()
    {
        if (login.HasUser)
        {
            var pair = Convert.ToBase64String(Encoding.UTF8.GetBytes($"{login.UserName}:{login.Password}"));
            _socket.Options.SetRequestHeader("Authorization", $"Basic {pair}");
        }

#if NET
        var handler = new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false };
        handler.SslOptions = _tls.Options();
        _socket.Options.CollectHttpResponseDetails = true;
        using var invoker = new HttpMessageInvoker(handler);
        await _socket.ConnectAsync(server, invoker, _closing.Token).ConfigureAwait(false);
#else
        _socket.Options.Proxy = null;
        CertificateFiles.ReadClient(login).Take(1).ToList().ForEach(own => _socket.Options.ClientCertificates.Add(own));
        await _socket.ConnectAsync(server, _closing.Token).ConfigureAwait(false);
#endif
    }

    private RadioException Refusal(Exception error)
    {
#if NET
        var status = _socket.HttpStatusCode;

        // A web server may finish the handshake, and refuse our certificate with a status (495 and 496 are nginx's).
        var mayBeOurCertificate = error is not TimeoutException && (int)status is 0 or 400 or 403 or 495 or 496;
        var objection = _tls.Objection ?? (mayBeOurCertificate ? _tls.ExplainHangUp(CauseOf(error, status)) : null);
#else
        var web = error.InnerException as WebException;
        var status = (web?.Response as HttpWebResponse)?.StatusCode ?? 0;
        var objection =
            web?.Status == WebExceptionStatus.TrustFailure ? "The server's certificate is not trusted." : null;
#endif
        if (status is HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden)
        {
            objection = $"The web server refused the login (HTTP {(int)status}). Check -Credential. {objection}".Trim();
        }

        if (objection is not null)
        {
            return new(RadioErrorId.PortAccessDenied, $"{name}: {objection}", name);
        }

        var cause = CauseOf(error, status);
        var message =
            $"No gateway accepts a WebSocket at {name} ({cause}). Check the host, the port and ws or wss. "
            + "A daemon's own port serves only its own machine; from another, use the path /ws. "
            + "MQTT over WebSocket is not supported.";
        return new(RadioErrorId.PortNotFound, message, name);
    }

    private static string CauseOf(Exception error, HttpStatusCode status) =>
        status == 0 ? ChannelTasks.CauseOf(error) : $"HTTP {(int)status}";

    private string DescribeClose(WebSocketReceiveResult close)
    {
        const string Closed = "the gateway closed the connection";
        if (close.CloseStatus is not { } code || code == WebSocketCloseStatus.Empty)
        {
            return Closed;
        }

        var meaning = Enum.IsDefined(typeof(WebSocketCloseStatus), code) ? $", {code}" : "";
        return $"{Closed} with code {(int)code}{meaning}{ChannelTasks.Quote(close.CloseStatusDescription, login)}";
    }

    private void ReadAll(IChannelListener listener)
    {
        try
        {
            var buffer = new byte[8192];
            while (true)
            {
                listener.Received(ReadMessage(buffer, listener));
            }
        }
        catch (Exception error)
        {
            // An exception that left this thread would end the user's whole session.
            listener.Lost(ChannelTasks.CauseOf(error));
            _socket.Abort();
        }
    }

    private string ReadMessage(byte[] buffer, IChannelListener listener)
    {
        using var message = new MemoryStream();
        WebSocketReceiveResult part;
        do
        {
            part = _socket.ReceiveAsync(new ArraySegment<byte>(buffer), default).GetAwaiter().GetResult();
            message.Write(buffer, 0, part.Count);
            if (part.MessageType == WebSocketMessageType.Close)
            {
                throw new IOException(DescribeClose(part));
            }

            if (message.Length > ChannelLimits.LargestMessage)
            {
                listener.Oversized(Encoding.UTF8.GetString(message.GetBuffer(), 0, buffer.Length));
                throw new IOException("the gateway sent a message of more than 1 MiB");
            }
        } while (!part.EndOfMessage);

        return Encoding.UTF8.GetString(message.GetBuffer(), 0, (int)message.Length);
    }
}
