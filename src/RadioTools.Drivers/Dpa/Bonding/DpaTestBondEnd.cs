namespace RadioTools.Dpa;

/// <summary>A coordinator or a node on a cable, as one end of a bond that is made for a test.</summary>
internal sealed class DpaTestBondEnd
{
    private const int Local = DpaAddress.Local;

    private static readonly DpaSetting ChannelSetting = DpaConfiguration.Setting(DpaConfiguration.Channel);

    /// <summary>Bonding and unbonding restart a node, which puts a rate in force that was only stored.</summary>
    private int? _storedRate;

    public DpaTestBondEnd(Job job, DpaClient client)
    {
        Client = client;
        Os = client.ReadOs(job, Local);
        IsNode = DpaCable.IsNode(client.Device(job, Local));
    }

    public DpaClient Client { get; }

    public DpaOsReadResponse Os { get; }

    public bool IsNode { get; }

    private DpaSettingStore Settings => (DpaSettingStore)Client.Settings;

    public int ReadChannel(Job job)
    {
        var configuration = Client.ReadConfiguration(job, Local).Configuration;
        _storedRate = configuration.Get(DpaConfiguration.Setting(SettingDefinition.BaudRate)) as int?;
        return configuration.Bytes[ChannelSetting.Address];
    }

    /// <summary>A node's address. Null while it is not bonded.</summary>
    public int? ReadAddress(Job job)
    {
        DpaNodeReadResponse Read() => Client.Ask<DpaNodeReadResponse>(job, Local, DpaPeripheral.Node, "Read");

        var place = Job.OrDefault(Read);
        if (place is null)
        {
            Settings.FollowRate(_storedRate);
            place = Read();
        }

        return place.IsBonded ? place.Data[0] : null;
    }

    /// <summary>Whether a coordinator has this module at this address.</summary>
    public bool Lists(Job job, int address, string moduleId)
    {
        if (!Client.Bonded(job).Contains(address))
        {
            return false;
        }

        var tables = new DpaNodeTables(Client, job);
        return tables.ModuleIdOf(address) is { } listed
            ? listed == moduleId
            : tables.LowIdByteOf(address) == DpaFields.ModuleIdBytes(moduleId)[0];
    }

    /// <summary>Removes the test bonds that a killed run has left at this end.</summary>
    public void Tidy(Job job)
    {
        foreach (var note in DpaTestBondNote.Of(Client.Link, Os.ModuleId))
        {
            if (IsNode)
            {
                ReadChannel(job);
                Leave(job, note);
            }
            else if (Lists(job, note.Address, note.Peer))
            {
                new DpaBonding(Client).Remove(job, note.Address);
            }

            note.Drop(Client.Link);
        }
    }

    /// <summary>Unbonds a node, and gives it its own channel back.</summary>
    public void Leave(Job job, DpaTestBondNote note)
    {
        if (ReadAddress(job) == note.Address)
        {
            Job.IsAnswered(() => Client.Send(job, DpaBonding.UnbondAndRestart(Local)));
            if (ReadAddress(job) is not null)
            {
                throw Client.Link.Error(RadioErrorId.VerifyFailed, "The node did not drop the bond of the test.");
            }
        }

        if (note.OwnChannel == note.TestChannel || ReadAddress(job) is not null || ReadChannel(job) != note.TestChannel)
        {
            return;
        }

        var channel = Array.Find(DpaSettingStore.Definitions, setting => setting.Name == ChannelSetting.Name)!;
        Settings.Write(job, Local, [new(channel, note.OwnChannel)]);
        if (ReadChannel(job) != note.OwnChannel)
        {
            throw Client.Link.Error(
                RadioErrorId.VerifyFailed,
                $"The node did not go back to channel {note.OwnChannel}."
            );
        }
    }
}
