namespace RadioTools.Hart;

/// <summary>Reads a device's variables: from its publications where a gateway offers them, or else by asking.</summary>
internal sealed class HartVariableReader(HartClient client)
{
    private const byte Preambles = 5;

    public static byte[] ParseCodes(IEnumerable<int> codes) =>
        [.. codes.Distinct().Select(code => (byte)Values.ToInteger(code, "Code", 0, HartVariables.NotUsed - 1))];

    /// <param name="name">An address, an EUI-64 or a tag.</param>
    /// <param name="codes">Null takes what the device publishes, or else its primary to fourth variable.</param>
    public List<HartVariable> Read(Job job, string name, byte[]? codes)
    {
        using var turn = client.Link.Begin(job);
        var (address, entry) = client.Devices.Find(job, name);
        var target = new Target(address, entry);
        var published = Published(job, target);
        List<HartVariable> variables;
        if (codes is null)
        {
            variables = published.Count > 0 ? published : ReadDynamic(job, target);
        }
        else
        {
            var wanted = codes
                .Select(code => published.Find(variable => variable.Code == code))
                .OfType<HartVariable>()
                .ToList();
            variables = wanted.Count == codes.Length ? wanted : ReadByCode(job, target, codes);
        }

        if (entry is null && !IsServer(job, target))
        {
            job.Warn(
                $"{client.Link.Settings.Name}: {address} is not listed, so its values may be old ones from a cache."
            );
        }

        foreach (var variable in variables)
        {
            (variable.Port, variable.Address, variable.Tag) = (client.Link.Port, address, entry?.Tag);
        }

        return variables;
    }

    private static bool Exists(HartVariable variable) =>
        variable is not ({ Code: HartVariables.NotUsed } or { Value: null, UnitCode: HartVariables.NotUsed });

    /// <summary>A device may give a role under the variable's own code, and an unknown code as "not used".</summary>
    private static HartVariable? Pick(List<HartVariable> slots, byte code, int place)
    {
        var inPlace = slots.ElementAtOrDefault(place);
        var standsIn = code >= HartVariables.FirstRole || inPlace is { Code: HartVariables.NotUsed, Value: null };
        return standsIn || inPlace?.Code == code ? inPlace : slots.Find(slot => slot.Code == code);
    }

    /// <summary>Empty unless the gateway has a publication at hand.</summary>
    private List<HartVariable> Published(Job job, Target target)
    {
        if (!client.Server(job).OffersPublications || IsServer(job, target))
        {
            return [];
        }

        var response = Ask(job, target, HartCommands.ReadVariables, [HartVariables.NotUsed], awaitsDelayed: false);
        return response.Variables?.FindAll(variable => variable.Code != HartVariables.NotUsed) ?? [];
    }

    private List<HartVariable> ReadDynamic(Job job, Target target)
    {
        var response = Ask(job, target, HartCommands.ReadVariables, HartVariables.Dynamic);
        if (response.Code is HartCodes.NotImplemented or HartCodes.InvalidSelection)
        {
            response = Ask(job, target, HartCommands.ReadDynamic, []);
        }

        var variables = VariablesIn(response, target).FindAll(Exists);
        if (variables.Count == 0)
        {
            job.Warn($"{client.Link.Settings.Name}: {target} has no primary variable. Name its variables with -Code.");
        }

        return variables;
    }

    /// <summary>A device may answer for only the first codes of a request, and is then asked for the rest.</summary>
    private List<HartVariable> ReadByCode(Job job, Target target, byte[] codes)
    {
        List<HartVariable> variables = [];
        while (variables.Count < codes.Length)
        {
            byte[] asked = [.. codes.Skip(variables.Count).Take(HartVariables.MostSlots)];
            var slots = VariablesIn(Ask(job, target, HartCommands.ReadVariables, asked), target);
            var given = asked
                .Select((code, place) => Pick(slots, code, place))
                .TakeWhile(slot => slot is not null)
                .ToList();
            if (given.Count == 0)
            {
                var message = $"{target} was asked for variable {asked[0]}, and its answer does not hold that.";
                throw client.Link.Error(RadioErrorId.InvalidReply, message);
            }

            for (var place = 0; place < given.Count; place++)
            {
                given[place]!.Code = asked[place];
                variables.Add(given[place]!);
            }
        }

        return variables;
    }

    private List<HartVariable> VariablesIn(HartPdu response, Target target)
    {
        var remedy = (response.Code, target.Entry) switch
        {
            (HartCodes.DelayDead, null) =>
                "The gateway does not list that device; Get-HartDevice shows those that it has.",
            (HartCodes.DelayDead, _) => "The gateway could not reach it. Check its power, and that it has joined.",
            (HartCodes.InvalidSelection, _) => "Check the variable codes.",
            _ => "",
        };
        return response.Variables ?? throw client.Refusal($"Reading the variables of {target}", response, remedy);
    }

    private bool IsServer(Job job, Target target) =>
        HartAddress.Same(client.Server(job).Device.Address, target.Address);

    /// <summary>The device's own response, or the gateway's where that did not pass the request on.</summary>
    private HartPdu Ask(Job job, Target target, CommandSpec command, byte[] data, bool awaitsDelayed = true)
    {
        var name = $"{command.Name} of {target}";
        var server = client.Server(job);
        if (server.IsGateway && !IsServer(job, target))
        {
            var inner = new HartPdu(HartAddress.InRequest(target.Address), command.Number, data);
            byte[] relayed =
            [
                (byte)(target.Entry?.Card ?? 0),
                (byte)(target.Entry?.Channel ?? 0),
                Preambles,
                .. inner.ToBytes(),
            ];
            var response = client.Ask(job, server.Device.Address, HartCommands.Relay, relayed, name, awaitsDelayed);
            if (response.Code != HartCodes.NotImplemented)
            {
                return response.Inner ?? response;
            }
        }

        return client.Ask(job, target.Address, command, data, name, awaitsDelayed);
    }

    private sealed record Target(string Address, HartDevice? Entry)
    {
        public override string ToString() => Entry?.Tag is { Length: > 0 } tag ? $"{Address} ('{tag}')" : Address;
    }
}
