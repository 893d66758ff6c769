namespace RadioTools.Hart;

/// <summary>
/// Waits for a value to show at a gateway. The value alone proves that it is new: a stamp is by another clock, and
/// Nivis's modem gives a host's channels no unit and a status that reads as bad.
/// </summary>
internal sealed class HartArrival(HartClient client)
{
    /// <summary>Nivis's gateway keeps an answer for 60 s, and only then asks the device again.</summary>
    private const int LongestWaitMs = 75_000;

    private const int PauseMs = 2000;
    private const int MostShown = 4;

    /// <summary>A modem does not tell its address, so all devices are looked at.</summary>
    /// <returns>The variable that has the value.</returns>
    public HartVariable Await(Job job, int code, double value)
    {
        var link = client.Link;
        var codes = HartVariableReader.ParseCodes([code]);
        var deadline = link.Now + LongestWaitMs;
        while (true)
        {
            var isLastLook = link.Now >= deadline;
            List<string> seen = [];
            foreach (var device in client.Devices.Read(job))
            {
                var variable = Job.OrDefault(() => client.Variables.Read(job, device.Address, codes)[0]);
                if (variable?.Value == value)
                {
                    return variable;
                }

                var shown = variable is null
                    ? "no answer"
                    : (variable.Value is { } other ? Values.Format(other) : "no value");
                seen.Add($"{device.Address} gave {shown}");
            }

            if (isLastLook)
            {
                throw link.Error(RadioErrorId.VerifyFailed, Describe(code, value, seen));
            }

            link.PauseUntil(job, link.Now + PauseMs);
        }
    }

    private static string Describe(int code, double value, List<string> seen)
    {
        var outcome =
            $"The value {Values.Format(value)} did not arrive under HART code {code} within {LongestWaitMs / 1000} s.";
        if (seen.Count == 0)
        {
            return $"{outcome} No device has joined the gateway. Check the modem's antenna, network id and join key.";
        }

        var more = seen.Count > MostShown ? $", and {seen.Count - MostShown} more" : "";
        return $"{outcome} {Values.Format(seen.Take(MostShown))}{more}. "
            + "Check that the modem has joined, that -HartCode is right, and that it publishes at least once a minute.";
    }
}
