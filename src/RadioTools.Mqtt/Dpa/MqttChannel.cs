using System.Buffers;
using System.Net.Sockets;
using MQTTnet;
using MQTTnet.Formatter;
using MQTTnet.Protocol;
using RadioTools.Dpa;

namespace RadioTools.Mqtt;

internal sealed class MqttChannelFactory : IMqttChannelFactory
{
    public IMessageChannel Create(MqttSettings settings) => new MqttChannel(settings);
}

/// <summary>
/// One gateway's topics on a broker. A request must not run twice or hours later, so it goes out at most once, is
/// never retained, and expires where the broker speaks MQTT 5. The session is clean, and nothing is sent again.
/// </summary>
internal sealed class MqttChannel(MqttSettings settings) : IMessageChannel
{
    private const int ExpirySeconds = 5;
    private const int KeepAliveSeconds = 15;
    private const int CloseLimitMs = 100;
    private const int StartOfOversized = 8192;

    /// <summary>A broker of MQTT 5 drops what is larger, so that it is not even read.</summary>
    private const int LargestPacket = 16 * ChannelLimits.LargestMessage;

    private readonly TlsClient _tls = new(settings.Route.Broker.IdnHost, settings.Login);
    private IMqttClient? _client;

    public bool IsPublic => true;

    public string? LossRemedy { get; private set; }

    private string ListensOn => settings.IsGateway ? settings.Route.RequestTopic : settings.Route.ResponseTopic;

    private string SpeaksOn => settings.IsGateway ? settings.Route.ResponseTopic : settings.Route.RequestTopic;

    public void Open(IChannelListener listener, CancellationToken token)
    {
        try
        {
            var client = TryVersion5(token) ?? Connect(MqttProtocolVersion.V311, token);
            client.ApplicationMessageReceivedAsync += received => Take(received.ApplicationMessage, listener);
            client.DisconnectedAsync += ended =>
            {
                LossRemedy = RemedyFor(ended);
                listener.Lost(CauseOf(ended));
                return Task.CompletedTask;
            };
            Subscribe(client, token);
        }
        catch (Exception error) when (error is not RadioException)
        {
            token.ThrowIfCancellationRequested();
            var cause = ChannelTasks.CauseOf(error);
            var objection = _tls.Objection ?? (error is TimeoutException ? null : _tls.ExplainHangUp(cause));
            throw objection is null ? NotFound(cause) : Denied(objection);
        }
    }

    public void Send(string message)
    {
        try
        {
            var client = _client ?? throw new IOException("the connection is closed");
            var publication = new MqttApplicationMessage
            {
                Topic = SpeaksOn,
                PayloadSegment = Encoding.UTF8.GetBytes(message),
                QualityOfServiceLevel = MqttQualityOfServiceLevel.AtMostOnce,
                Retain = false,
                MessageExpiryInterval = client.Options.ProtocolVersion == MqttProtocolVersion.V500 ? ExpirySeconds : 0u,
            };
            client.PublishAsync(publication).Finish(ChannelLimits.SendMs);
        }
        catch (Exception error)
        {
            throw new IOException(ChannelTasks.CauseOf(error));
        }
    }

    public void Dispose()
    {
        using var client = Interlocked.Exchange(ref _client, null);
        if (client is { IsConnected: true })
        {
            Task.WaitAny([client.DisconnectAsync()], CloseLimitMs);
        }
    }

    /// <summary>
    /// What a broker kept from earlier is no news, and no answer. Nor is our own request, which a wildcard brings back.
    /// </summary>
    private Task Take(MqttApplicationMessage message, IChannelListener listener)
    {
        if (message.Retain || message.Topic == SpeaksOn)
        {
            return Task.CompletedTask;
        }

        if (message.Payload.Length > ChannelLimits.LargestMessage)
        {
            listener.Oversized(Encoding.UTF8.GetString(message.Payload.Slice(0, StartOfOversized).ToArray()));
        }
        else
        {
            listener.Received(Encoding.UTF8.GetString(message.Payload.ToArray()));
        }

        return Task.CompletedTask;
    }

    /// <summary>Null when the broker seems to know only 3.1.1. Some say so, and some just hang up.</summary>
    private IMqttClient? TryVersion5(CancellationToken token)
    {
        try
        {
            return Connect(MqttProtocolVersion.V500, token);
        }
        catch (Exception error) when (!IsFinal(error) && !token.IsCancellationRequested)
        {
            Dispose();
            return null;
        }
    }

    private bool IsFinal(Exception error) =>
        error is TimeoutException or RadioException { ErrorId: RadioErrorId.PortAccessDenied }
        || error.GetBaseException()
            is SocketException { SocketErrorCode: not (SocketError.ConnectionReset or SocketError.Shutdown) }
        || _tls.Objection is not null;

    private IMqttClient Connect(MqttProtocolVersion version, CancellationToken token)
    {
        var client = _client = new MqttClientFactory().CreateMqttClient();
        var connecting = client.ConnectAsync(Options(version), token);
        connecting.Finish(ChannelLimits.ConnectMs, token);
        var code = connecting.Result.ResultCode;
        var reason = Describe(client, code, connecting.Result.ReasonString);
        return code switch
        {
            MqttClientConnectResultCode.Success => client,
            MqttClientConnectResultCode.BadUserNameOrPassword
            or MqttClientConnectResultCode.NotAuthorized
            or MqttClientConnectResultCode.BadAuthenticationMethod
            or MqttClientConnectResultCode.Banned => throw Denied(
                $"The broker refused the login ({reason}). Check the user and the password of -Credential, "
                    + "or of a manifest's UserName and PasswordVariable. "
                    + "Its access rules may also want a certain clientId= or client certificate."
            ),
            MqttClientConnectResultCode.ClientIdentifierNotValid => throw Denied(
                $"The broker refused the client id ({reason}). Give one that it takes with ?clientId=."
            ),
            _ => throw NotFound(reason),
        };
    }

    /// <summary>MQTTnet gives the refusals of 3.1.1 the numbers of MQTT 5, which the broker did not send.</summary>
    private string Describe(IMqttClient? client, Enum code, string? words)
    {
        var hasCodes = client?.Options.ProtocolVersion == MqttProtocolVersion.V500;
        var number = hasCodes ? $"reason 0x{Convert.ToInt32(code, CultureInfo.InvariantCulture):X2}, " : "";
        return $"{number}{code}{ChannelTasks.Quote(words, settings.Login)}";
    }

    /// <summary>MQTTnet reports a connection that just ended under one of these two.</summary>
    private static bool HasReason(MqttClientDisconnectedEventArgs ended) =>
        ended.ReasonString is not null
        || ended.Reason
            is not (MqttClientDisconnectReason.NormalDisconnection or MqttClientDisconnectReason.UnspecifiedError);

    private string CauseOf(MqttClientDisconnectedEventArgs ended) =>
        HasReason(ended)
            ? $"the broker ended the connection with {Describe(_client, ended.Reason, ended.ReasonString)}"
            : "the connection to the broker ended";

    private string RemedyFor(MqttClientDisconnectedEventArgs ended) =>
        ended.Reason switch
        {
            MqttClientDisconnectReason.NotAuthorized => $"Check that the broker's access rules allow {SpeaksOn}.",
            MqttClientDisconnectReason.SessionTakenOver => "Another client has the same clientId. Give each its own.",
            _ when settings.Route.ClientId is not null && !HasReason(ended) =>
                "Check the broker, and that no other client has the same clientId; the next request reconnects.",
            _ => "Check the broker and its log; the next request reconnects.",
        };

    private MqttClientOptions Options(MqttProtocolVersion version)
    {
        // Every broker takes an id of up to 23 letters and digits.
        var options = new MqttClientOptionsBuilder()
            .WithTcpServer(settings.Route.Broker.DnsSafeHost, settings.Route.Broker.Port)
            .WithProtocolVersion(version)
            .WithClientId(settings.Route.ClientId ?? $"radiotools{Guid.NewGuid().ToString("N")[..12]}")
            .WithCleanSession()
            .WithKeepAlivePeriod(TimeSpan.FromSeconds(KeepAliveSeconds));
        if (version == MqttProtocolVersion.V500)
        {
            options.WithMaximumPacketSize(LargestPacket);
        }

        if (settings.Login.HasUser)
        {
            options.WithCredentials(settings.Login.UserName ?? "", settings.Login.Password);
        }

        if (settings.Route.UsesTls)
        {
            options.WithStreamProvider(new TlsStreams(_tls));
        }

        return options.Build();
    }

    /// <summary>Before the first request, or its reply could pass unheard.</summary>
    private void Subscribe(IMqttClient client, CancellationToken token)
    {
        var subscribing = client.SubscribeAsync(ListensOn, MqttQualityOfServiceLevel.AtMostOnce, token);
        subscribing.Finish(ChannelLimits.ConnectMs, token);
        var code = subscribing.Result.Items.Max(item => item.ResultCode);
        if (code > MqttClientSubscribeResultCode.GrantedQoS2)
        {
            var reason = Describe(client, code, subscribing.Result.ReasonString);
            throw Denied(
                $"The broker does not let this user subscribe to {ListensOn} ({reason}). Check its access rules."
            );
        }
    }

    private RadioException Denied(string message) =>
        new(RadioErrorId.PortAccessDenied, $"{settings.Name}: {message}", settings.Name);

    private RadioException NotFound(string cause)
    {
        var message =
            $"No broker accepts a connection at {settings.Name} ({cause}). Check the host, the port and mqtt or mqtts. "
            + "MQTT over WebSocket is not supported.";
        return new(RadioErrorId.PortNotFound, message, settings.Name);
    }
}
