using RadioTools.Nivis;

namespace RadioTools.Cmdlets;

public abstract class NivisCmdlet : ExchangeCmdlet
{
    private protected NivisCmdlet()
    {
    }

    private protected override string Family => NivisCodec.Protocol;

    /// <summary>A null value stands for a channel that has no reading.</summary>
    internal static List<(int Attribute, byte[]? Data)> Channels(Arguments values) =>
        [.. values.Select(pair => NivisAttributes.Parse(pair.Key) is var code ? (code, pair.Value is null ? null : NivisAttributes.Encode(code, pair.Value)) : default).OrderBy(channel => channel.Item1)];

    private protected sealed override void Process(RadioPort port) => Process((NivisClient)port.Client);

    private protected abstract void Process(NivisClient client);
}
