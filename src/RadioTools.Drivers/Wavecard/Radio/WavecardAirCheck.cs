namespace RadioTools.Wavecard;

/// <summary>Proves a card's radio on a module or a second card in direct reach.</summary>
internal sealed class WavecardAirCheck(WavecardClient client)
{
    public AirFinding Run(Job job, string address)
    {
        using var turn = client.Link.Begin(job);
        using var reporting = client.Radio.ReportErrors(job, []);
        var modules = new WavecardModules(client);
        modules.AskType(job, address, [], modules.Attempts(job));
        return new(
            Percent(job, WavecardCommands.RemoteRssi, address),
            Percent(job, WavecardCommands.LocalRssi, address),
            "%"
        );
    }

    /// <summary>Null where the card gave no level.</summary>
    private double? Percent(Job job, int command, string address)
    {
        var reply = Job.OrDefault(() => client.Send(job, command, WavecardAddress.Bytes(address)));
        return reply?.Command == command + 1 && reply.Data is [var level]
            ? WavecardApplication.CardSignalPercent(level)
            : null;
    }
}
