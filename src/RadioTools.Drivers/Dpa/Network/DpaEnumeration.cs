namespace RadioTools.Dpa;

/// <summary>Asks a device what it is, even one whose handler is missing, so that it can still be mended.</summary>
internal static class DpaEnumeration
{
    /// <summary>Where the enumeration starts in the response to OS Read.</summary>
    private const int OffsetInOsRead = 28;

    public static DpaEnumerationResponse Read(DpaClient client, Job job, int node)
    {
        try
        {
            return client.Ask<DpaEnumerationResponse>(job, node, DpaPeripheral.Explore, "Enumerate");
        }
        catch (RadioException error)
            when (error.Subject is DpaResponse { Status: DpaStatus.ErrorMissingCustomDpaHandler })
        {
            const string Unknown =
                "Below DPA 4.10 such a device does not tell its version, so only raw requests can reach it.";
            DpaEnumerationResponse? device = null;
            client.Link.TryPrecaution(() => device = FromOsRead(client, client.ReadOs(job, node)));
            return device ?? throw error.Adding(Unknown);
        }
    }

    private static DpaEnumerationResponse? FromOsRead(DpaClient client, DpaOsReadResponse os)
    {
        if (os.Version is null)
        {
            return null;
        }

        const byte ResponseBit = 0x80;
        var content = os.Content.Slice(0, DpaMessage.HeaderSize + 2);
        (content[2], content[3]) = ((byte)DpaPeripheral.Explore, DpaCommands.Information | ResponseBit);
        var frame = client.Codec.Framing.Wrap([.. content, .. os.Data.Slice(OffsetInOsRead)], toDevice: false);
        var device = client.Link.Read(frame, Way.Received) as DpaEnumerationResponse;
        device?.Port = client.Link.Port;
        return device;
    }
}
