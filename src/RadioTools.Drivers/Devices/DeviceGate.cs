namespace RadioTools;

/// <summary>What must show that a device is the one that its row names.</summary>
internal enum IdentityProof
{
    /// <summary>Nothing here: the caller compares the identity itself, or is there to replace the device.</summary>
    None,

    /// <summary>For a reading. The list that the radio on the cable keeps will do, and costs no air time.</summary>
    Listed,

    /// <summary>For a change or a verdict. The device itself must say who it is.</summary>
    Answered,

    /// <summary>For bonding and removing, where the device may be silent. If it answers, it must be the one.</summary>
    AnsweredOrSilent,
}

/// <summary>
/// The one place that refuses a device: in another network, with another identity or product, or in another
/// row's place.
/// One gate serves one run of rows on one port, and asks for the network once.
/// </summary>
internal sealed partial class DeviceGate(RadioPort port)
{
    private readonly Dictionary<string, DeviceRef> _owners = [];
    private readonly Dictionary<string, List<DeviceRef>> _expected = [];
    private readonly HashSet<string> _namedLocal = [];
    private (string? Identity, RadioException? Failure)? _local;
    private Func<int, string?>? _listed;

    /// <summary>For a run that writes settings: what to do about a stranger.</summary>
    public string? WriteRemedy { get; init; }

    /// <summary>
    /// For a caller that has all its rows at hand. Of rows that are one device, one is then admitted only if it names
    /// that more exactly than the others. Otherwise the first to come is.
    /// </summary>
    public void Expect(IReadOnlyList<DeviceRef> devices)
    {
        // Such a caller reads ahead for just its own nodes.
        _products?.LooksAhead = false;
        _namedLocal.UnionWith(devices.Where(device => device.IsLocal).Select(one => one.Identity).OfType<string>());
        var rows = devices.Where(device => device is { Name: not null, IsAmbiguous: false });
        foreach (var place in rows.GroupBy(device => device.Place))
        {
            _expected[place.Key] = [.. place];
        }
    }

    /// <summary>Throws unless work may be done on the device in its row's name.</summary>
    public void Admit(Job job, DeviceRef device, IdentityProof proof)
    {
        if (device is { IsLocal: true, Identity: { } own })
        {
            _namedLocal.Add(own);
        }
        else if ((device.Network ?? string.Join(" ", _namedLocal)) is { Length: > 0 } network)
        {
            // A row that did not come through a manifest learns its network from the other rows.
            ReadNetwork(job, device with { Network = network });
        }

        RefuseAmbiguous(device);
        CheckIdentity(job, device, proof);
        CheckProduct(job, device, proof);
        if (device.Name is not null)
        {
            TakePlace(device);
        }
    }

    /// <summary>Throws for a row that would fall back on another row's radio, even if that row is not here.</summary>
    public void RefuseAmbiguous(DeviceRef device)
    {
        if (device.IsAmbiguous)
        {
            throw RefuseShared(device, device.SameDeviceAs!);
        }
    }

    /// <summary>Throws unless the radio on the cable is that of the device's network, where it names one.</summary>
    /// <returns>The identity of that radio. Where a trace lacks it, what the device says of it.</returns>
    public string? ReadNetwork(Job job, DeviceRef device)
    {
        try
        {
            if (_local is null && !port.Link.TryPrecaution(() => _local = (port.Client.ReadIdentity(job, null), null)))
            {
                return device.Network;
            }
        }
        catch (RadioException error)
        {
            _local = (null, error);
        }

        var (found, failure) = _local!.Value;
        if (failure is not null)
        {
            throw device.Network is null ? failure : Unread(failure, device, $"network {device.Network}");
        }

        var expected = device.Network?.Split(' ').Select(port.Family.ParseIdentity).ToList();
        if (expected is not null && !expected.Contains(found ?? ""))
        {
            var meant = device.Name is null ? device.ToString() : $"'{device.Name}'";
            var outcome = $"That is another network, so nothing was done for {meant}.";
            var cause = Mismatch(DeviceRef.Local, expected[0], found, $"{outcome} Check the port.");
            throw Refuse(device, cause);
        }

        return found;
    }

    /// <summary>Throws unless the device is seen to have its row's identity, where that gives one.</summary>
    public void CheckIdentity(Job job, DeviceRef device, IdentityProof proof)
    {
        // An address is its device's identity, and no other device answers to it.
        if (proof == IdentityProof.None || device.Identity is null || !(device.IsLocal || device.IsNode))
        {
            return;
        }

        if (proof == IdentityProof.Listed && device.IsNode && Objection(device, Listed(job, device)) is null)
        {
            return;
        }

        string? found = null;
        try
        {
            if (!port.Link.TryPrecaution(() => found = ReadIdentity(job, device)))
            {
                return;
            }
        }
        catch (RadioException error) when (error.IsDeviceFailure)
        {
            if (proof == IdentityProof.AnsweredOrSilent && device.IsNode)
            {
                return;
            }

            throw Unread(error, device, $"identity {device.Identity}");
        }

        _local = device.IsLocal ? (found, null) : _local;
        Compare(device, found);
    }

    /// <summary>Throws unless what the device said of itself is what its row says, where that says anything.</summary>
    public void Compare(DeviceRef device, string? found)
    {
        if (Objection(device, found) is { } objection)
        {
            throw Refuse(device, objection);
        }
    }

    /// <returns>Null where <see cref="Compare"/> has no objection.</returns>
    public string? Objection(DeviceRef device, string? found) =>
        device.Identity is { } given && port.Family.ParseIdentity(given) is var expected && found != expected
            ? Mismatch(device, expected, found, "Check the port, or correct the row.")
            : null;

    /// <summary>Rows with two identities are about two units, which their identities tell apart.</summary>
    private static bool AreRivals(DeviceRef one, DeviceRef other) =>
        one.Name != other.Name
        && (one.Identity is null || other.Identity is null || Names.Same(one.Identity, other.Identity));

    private static int Exactness(DeviceRef device) =>
        device switch
        {
            { Address: null, Identity: not null } => 3,
            { Node: null, Address: null } => 1,
            _ => 2,
        };

    private static RadioException Unread(RadioException error, DeviceRef device, string what) =>
        error.Adding($"It could not be checked for {what}, so nothing was done.").AboutRow(device);

    private void TakePlace(DeviceRef device)
    {
        var rival = _expected.TryGetValue(device.Place, out var all)
            ? all.Find(other => Exactness(other) >= Exactness(device) && AreRivals(device, other))
            : null;
        rival ??= _owners.TryGetValue(device.Place, out var owner) && AreRivals(device, owner) ? owner : null;
        if (rival is not null)
        {
            throw RefuseShared(device, rival.Name!);
        }

        _owners[device.Place] = device;
    }

    private RadioException RefuseShared(DeviceRef device, string otherRow)
    {
        var place = device.IsLocal ? "the radio on the cable" : device.ToString();
        var cause = $"'{device.Name}' and '{otherRow}' are one device, {place}, so '{device.Name}' was left out.";
        var remedy = device.IsLocal
            ? "In the manifest, give each row its Node (0 for a coordinator), Address or Identity."
            : "Give each row a Node or Address of its own.";
        return Refuse(device, $"{cause} {remedy}");
    }

    private string? ReadIdentity(Job job, DeviceRef device)
    {
        try
        {
            return Ahead(device)?.Identity ?? port.Client.ReadIdentity(job, device.Node);
        }
        catch (RadioException error)
            when (error.ErrorId == RadioErrorId.Timeout && device.IsLocal && port.Family.HasNodes)
        {
            // The radio on the cable may be a node, which does not answer to a coordinator's address.
            return port.Client.GetInfo(job with { RetryCount = 0 }).Identity;
        }
    }

    private string? Listed(Job job, DeviceRef node)
    {
        string? listed = null;
        void Look() => listed = (_listed ??= port.Client.ListedIdentities(job))(node.Node!.Value);

        Job.Succeeds(() => port.Link.TryPrecaution(Look));
        return listed;
    }

    private string Mismatch(DeviceRef device, string expected, string? found, string remedy)
    {
        if (WriteRemedy is not null)
        {
            var radio = device.IsLocal ? "The radio" : $"The radio of {device}";
            var state = found is null ? "reports no identity" : $"is {found}";
            return $"{radio} {state}, and {expected} was expected, so nothing was written. {WriteRemedy}";
        }

        var place = device.IsNode ? $"At {device}, " : "";
        var name = device.Name is null ? "" : $" ('{device.Name}')";
        return $"{place}{found ?? "A radio with no identity"} answers in the place of {expected}{name}. {remedy}";
    }

    private RadioException Refuse(DeviceRef device, string message) =>
        port.Link.Error(RadioErrorId.VerifyFailed, message).About(device);
}
