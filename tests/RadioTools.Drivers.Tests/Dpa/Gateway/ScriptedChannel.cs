using RadioTools.Dpa;

namespace RadioTools.Tests;

/// <summary>A daemon's connection whose other end is the test.</summary>
internal sealed class ScriptedChannel : IMessageChannel
{
    public bool IsPublic { get; init; }

    public string? LossRemedy => null;

    public IChannelListener Listener { get; private set; } = null!;

    public List<string> Sent { get; } = [];

    public Action<string>? Peer { get; set; }

    public string LastId => new JsonParser(Sent[^1]).Parse()!.Child("data").Text("msgId")!;

    public void Open(IChannelListener listener, CancellationToken token) => Listener = listener;

    public void Send(string message)
    {
        Sent.Add(message);
        Peer?.Invoke(message);
    }

    public void Dispose() { }
}
