namespace RadioTools.Dpa;

/// <summary>One connection that carries the daemon's messages.</summary>
internal interface IMessageChannel : IDisposable
{
    /// <summary>True where all clients see every reply.</summary>
    bool IsPublic { get; }

    /// <summary>What to check after the server ended the connection with a reason. Null when it gave none.</summary>
    string? LossRemedy { get; }

    void Open(IChannelListener listener, CancellationToken token);

    /// <exception cref="IOException">The connection is down.</exception>
    void Send(string message);
}

internal interface IChannelListener
{
    void Received(string message);

    /// <summary>A message is past the limit, and only its start was read.</summary>
    void Oversized(string start);

    void Lost(string cause);
}

internal static class ChannelLimits
{
    /// <summary>In bytes. The largest reply to one of our requests has about 2,000.</summary>
    public const int LargestMessage = 1024 * 1024;

    public const int ConnectMs = 10_000;

    public const int SendMs = 5000;
}
