namespace RadioTools.Nivis;

/// <summary>Serves a modem a value that can be known again at its gateway, and then what it was served before.</summary>
internal sealed class NivisTestValue(NivisClient client)
{
    /// <summary>A 32-bit float holds each of so many steps between 1 and 2 exactly.</summary>
    private const int Steps = 1 << 23;

    /// <param name="attribute">Null takes the one that the firmware publishes under the HART code.</param>
    /// <param name="hartCode">Null takes the one of the attribute, or of the modem's first.</param>
    /// <param name="look">Gets the HART code and the value, once the modem has that.</param>
    public T Serve<T>(Job job, int? attribute, int? hartCode, Func<int, double, T> look)
    {
        if (client.Modem.Dialect(job) != NivisDialect.WirelessHart)
        {
            throw client.Link.Error(
                RadioErrorId.Unsupported,
                "The modem speaks ISA100, so it joins no WirelessHART gateway."
            );
        }

        var asked = (client.Channels.LastRead ?? client.Publisher.AwaitRead(job, before: null)).Asked;
        var (serial, hart) = Choose(asked, attribute, hartCode);
        var value = Draw();
        var (readBefore, earlier, lent) = client.Channels.Lend(serial, NivisAttributes.Encode(serial, value));
        try
        {
            AwaitServed(job, readBefore);
            return look(hart, value);
        }
        finally
        {
            // A modem keeps the last value of a channel that is left out, so it is first told that there is none.
            var (readWithTestValue, standIn) = client.Channels.PutBack(serial, lent, earlier);
            client.Link.CleanUp(job, $"take the test value of attribute {serial} out of the modem", cleanup =>
            {
                AwaitServed(cleanup, readWithTestValue);
                client.Channels.Forget(serial, standIn);
            });
        }
    }

    /// <summary>Drawn anew each time, so that neither a gateway's cache nor another modem on the bench has it.</summary>
    private static double Draw()
    {
        var step = (BitConverter.ToUInt32(Guid.NewGuid().ToByteArray(), 0) % (Steps - 1)) + 1;
        return Values.Widen(1 + ((float)step / Steps));
    }

    private (int Serial, int Hart) Choose(ValueCollection<int> asked, int? attribute, int? hartCode)
    {
        // A digital channel carries only 0 or 1, which any device may have.
        var analog = NivisVariableCodes.Of(asked).FindAll(pair => !NivisAttributes.IsDigital(pair.Serial));
        var fitting = attribute is null
            ? analog.FindAll(pair => hartCode is null || pair.Hart == hartCode)
            : analog.FindAll(pair => pair.Serial == attribute);
        if (fitting is [var first, ..])
        {
            return (first.Serial, hartCode ?? first.Hart);
        }

        var cause = attribute is null
            ? $"None of them is known to appear as HART code {hartCode}"
            : $"Attribute {attribute} is none of them";
        var message =
            $"The modem asks for the analog attributes {Values.Format(analog.Select(pair => pair.Serial))}. {cause}. "
            + "Give one of them as -Attribute, and its code at the gateway as -HartCode.";
        throw client.Link.Error(RadioErrorId.InvalidArgument, message);
    }

    private void AwaitServed(Job job, NivisRead? before)
    {
        client.Publisher.AwaitRead(job, before);
        client.Publisher.AwaitAnswerDelivered(job);
    }
}
