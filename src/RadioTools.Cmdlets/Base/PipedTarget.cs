namespace RadioTools.Cmdlets;

/// <summary>
/// A piped node or meter is the target, or the call is refused. Every cmdlet passes through here, so none can fall
/// back to the port's own radio.
/// </summary>
internal static class PipedTarget
{
    private const string SelectionPrefix = "Selected.";
    private const string NodeParameter = nameof(DeviceRef.Node);
    private const string AddressParameter = nameof(DeviceRef.Address);

    /// <returns>The devices that the object stands for: itself, or the members of a list or a group.</returns>
    public static List<DeviceRef> Take(PSCmdlet cmdlet, object piped)
    {
        var members = Input.Base(Input.Property(piped, "Group")) as IList ?? Input.Base(piped) as IList;
        return [.. (members?.OfType<object>() ?? [piped]).Select(item => TakeOne(cmdlet, item))];
    }

    /// <summary>For an object that is about no device that could be reached.</summary>
    /// <returns>What it is instead, with a remedy. Null for a device.</returns>
    public static string? WhyNoDevice(object item, DeviceRef device)
    {
        if (PSObject.AsPSObject(item).TypeNames[0].EndsWith(nameof(ErrorRecord), StringComparison.Ordinal))
        {
            return "a piped error, which is no device. Leave 2>&1 out.";
        }

        if (device.AwaitsAddress)
        {
            return "a piped row that has a Code and no Node. Fill in the address that its node was given.";
        }

        return device is { Node: null, Address: null } && LostProperty(item) is { } lost
            ? $"a piped result that has lost its {lost}. Select {lost} and Port too."
            : null;
    }

    public static RadioException Refuse(PSCmdlet cmdlet, string objection, object? item = null) =>
        new(RadioErrorId.InvalidArgument, $"{cmdlet.MyInvocation.MyCommand.Name} did nothing for {objection}", item);

    private static DeviceRef TakeOne(PSCmdlet cmdlet, object item)
    {
        var device = PipedInput.Read(item);
        if (PipelineRoles.NeedsNoTarget(cmdlet) || IsLoad(cmdlet, item))
        {
            return device;
        }

        PipelineRoles.BindAddress(cmdlet, device.Address);
        return Objection(cmdlet, item, device) is { } objection ? throw Refuse(cmdlet, objection, item) : device;
    }

    /// <summary>A request that is piped in to be sent or stored is the load, and not the target.</summary>
    private static bool IsLoad(PSCmdlet cmdlet, object item) =>
        cmdlet
            .MyInvocation.BoundParameters.Values.Select(Input.Base)
            .OfType<RadioResult[]>()
            .Any(load => load.Contains(Input.Base(item)));

    private static string? Objection(PSCmdlet cmdlet, object item, DeviceRef device)
    {
        if (device is { Node: null, Address: null })
        {
            var substitute = device.AwaitsAddress ? "Code" : LostProperty(item);
            return substitute is not null && Given(cmdlet, substitute) is not null ? null : WhyNoDevice(item, device);
        }

        var parameter = device.Address is null ? NodeParameter : AddressParameter;
        var name = device.Address ?? Values.Format(device.Node);
        var piped = device.Address is null ? $"the piped {device}" : $"the piped device {device}";
        if (Given(cmdlet, parameter) is { } given)
        {
            return IsAmong(name, given)
                ? null
                : $"{piped}, because -{parameter} names another. Leave one of the two out.";
        }

        if (cmdlet.GetType().GetProperty(parameter) is not null)
        {
            return $"{piped}, which this form of the call cannot take. "
                + $"Use -{parameter} {name}, or pipe in the port if you mean the port's own radio.";
        }

        return device.IsLocal
            ? null
            : $"{piped}, which it cannot address. If you mean the port's own radio, pipe in the port.";
    }

    // A cmdlet for several families calls its device the target.
    private static object? Given(PSCmdlet cmdlet, string parameter)
    {
        var bound = cmdlet.MyInvocation.BoundParameters;
        return bound.TryGetValue(parameter, out var value) || bound.TryGetValue("Target", out value) ? value : null;
    }

    /// <summary>Whether a parameter's value names a node or an address, however it was spelt.</summary>
    private static bool IsAmong(string name, object given)
    {
        static string Digits(string address) => Names.Key(address).TrimStart('0');
        bool IsSame(string other) =>
            Digits(name) == Digits(other) || (Values.AsInteger(name) is { } node && node == Values.AsInteger(other));

        return Values.ToList(Input.Unwrap(given)).SelectMany(item => Values.Format(item).Split(',', ';')).Any(IsSame);
    }

    /// <summary>The property that named the device, where Select-Object has dropped it.</summary>
    private static string? LostProperty(object item)
    {
        var copy = PSObject.AsPSObject(item);
        var name = copy.TypeNames[0];
        var at = name.IndexOf(SelectionPrefix + nameof(RadioTools), StringComparison.Ordinal);
        if (at < 0 || !LanguagePrimitives.TryConvertTo(name[(at + SelectionPrefix.Length)..], out Type original))
        {
            return null;
        }

        // Where the node is optional, the result may well be of the port's own radio.
        if (original.GetProperty(NodeParameter)?.PropertyType == typeof(int))
        {
            return NodeParameter;
        }

        var isMostlyOfRadios =
            typeof(ISettingResult).IsAssignableFrom(original)
            || original == typeof(RadioProvisioningResult)
            || original == typeof(RadioAcceptanceResult);
        var hadAddress = !isMostlyOfRadios && original.GetProperty(AddressParameter)?.PropertyType == typeof(string);
        return hadAddress && copy.Properties[AddressParameter] is null ? AddressParameter : null;
    }
}
