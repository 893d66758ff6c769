namespace RadioTools.Nivis;

/// <summary>The few Full API queries that tell which firmware a modem runs, and which modem it is.</summary>
internal sealed class NivisStack(Link link, NivisRequests requests, NivisModem modem)
{
    public const string FullApiWarning =
        "The modem runs Full API firmware, which never asks for data this way. Load Simple API firmware on it.";

    /// <summary>Full API firmware announces itself only at its start. The Simple API refuses this class.</summary>
    public bool Exists(Job job)
    {
        var exists = false;
        link.TryPrecaution(() =>
        {
            // The published WirelessHART firmware reads its join status through a null pointer.
            var isHart = modem.Dialect(job) == NivisDialect.WirelessHart;
            var type = isHart ? NivisCommands.HartGetAsn : NivisCommands.IsaJoinStatus;
            exists = Ask(job, type, "the test for Full API firmware") is not null;
        });
        return exists;
    }

    /// <summary>For a modem whose stack exists. No published WirelessHART command tells an address.</summary>
    public string? ReadEui64(Job job)
    {
        const string What = "the query for the modem's addresses";
        if (modem.Dialect(job) != NivisDialect.Isa100 || Ask(job, NivisCommands.IsaAddresses, What) is not { } answer)
        {
            return null;
        }

        if (answer.Data.Length < NivisAddresses.Size)
        {
            var message =
                $"The modem's addresses came as {answer.Data.Length} byte(s), not {NivisAddresses.Size}. "
                + "Look at the bytes with -Verbose.";
            throw link.Error(RadioErrorId.InvalidReply, message, answer);
        }

        var eui64 = NivisAddresses.Eui64In(answer.Data);
        if (eui64 is not null)
        {
            link.Identity.Learn(eui64);
        }

        return eui64;
    }

    /// <returns>Null when the firmware does not know the query.</returns>
    private NivisFrame? Ask(Job job, int type, string what)
    {
        var answer = requests.Ask(job, NivisCommands.Stack, type, [], what);
        return answer.SaysUnknownCommand ? null : requests.Accepted(answer, NivisCommands.Stack, type, what);
    }
}
