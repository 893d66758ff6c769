namespace RadioTools.Hart;

/// <summary>The devices that a gateway lists. None of this goes on the air.</summary>
internal sealed class HartDeviceList(HartClient client)
{
    /// <summary>Far more than a gateway takes, so that a list with no end is an error.</summary>
    private const int MostEntries = 2048;

    private List<HartDevice> _known = [];

    /// <summary>A server that is no gateway lists itself.</summary>
    public List<HartDevice> Read(Job job)
    {
        using var turn = client.Link.Begin(job);
        var server = client.Server(job);
        if (!server.IsGateway)
        {
            server.Device.Tag = client.ReadOwnTag(job);
        }

        _known = server.IsGateway ? Walk(job) : [server.Device];
        client.Link.Codec.Seen.Replace(_known.Select(device => device.Address));
        return _known;
    }

    /// <param name="name">An address, an EUI-64 or a tag.</param>
    /// <returns>The entry is null for an address that is not listed, which may be reached all the same.</returns>
    public (string Address, HartDevice? Entry) Find(Job job, string name)
    {
        if (HartAddress.TryParse(name) is not { } address)
        {
            var tagged = Tagged(job, name.Trim());
            return (tagged.Address, tagged);
        }

        bool IsIt(HartDevice device) => HartAddress.Same(device.Address, address);
        if (!_known.Exists(IsIt) && !IsIt(client.Server(job).Device))
        {
            Job.RejectionOf(() => Read(job));
        }

        var entry = _known.Find(IsIt);
        return (entry?.Address ?? address, entry);
    }

    /// <summary>The list is read anew, since a spare takes over the tag of the device that it replaces.</summary>
    private HartDevice Tagged(Job job, string tag)
    {
        var devices = Read(job);
        var found = devices.FindAll(device =>
            tag.Length > 0 && tag.Equals(device.Tag, StringComparison.OrdinalIgnoreCase)
        );
        if (found is [var only])
        {
            return only;
        }

        var suggestion = Names.Suggestion(tag, devices.Select(device => device.Tag ?? ""));
        var message =
            found.Count == 0
                ? $"'{Values.Shorten(tag)}' is no address, EUI-64 or tag of a device. {suggestion}Get-HartDevice lists them."
                : $"The devices {Values.Format(found)} all have the tag '{tag}'. Give the address.";
        throw client.Link.Error(RadioErrorId.InvalidArgument, message);
    }

    /// <summary>Nivis's gateway counts too few, so the list ends only where an entry beyond the count is refused.</summary>
    private List<HartDevice> Walk(Job job)
    {
        var command = HartCommands.ReadSubDevice;
        var counted = (int?)client.AskServer(job, HartCommands.ReadCapabilities, []).Get("Detected");
        List<HartDevice> devices = [];
        for (var index = 1; index <= MostEntries; index++)
        {
            var response = client.AskServer(job, command, index.ToBigEndian(2));
            if (response.CarriesData)
            {
                devices.Add(new(response) { Port = client.Link.Port });
            }
            else if (response.Code != HartCodes.InvalidSelection && counted != 1)
            {
                throw client.Refusal($"{command.Name} of entry {index}", response, "The list is not complete.");
            }
            else if (index >= (counted ?? 0))
            {
                // A device that joins meanwhile shifts the others.
                return [.. devices.GroupBy(device => device.Address).Select(same => same.First())];
            }
        }

        throw client.Link.Error(
            RadioErrorId.InvalidReply,
            $"The gateway's list has no end after {MostEntries} entries."
        );
    }
}
