using RadioTools.Dpa;

namespace RadioTools.Simulators;

// The Node peripheral, and the remote bonding and backups that a coordinator has too.
internal sealed partial class Transceiver
{
    private readonly SortedDictionary<int, byte[]> _restored = [];
    private bool _offersBonding;
    private bool _isUnbondedAtNextStart;
    private int? _channelBeforeBond;

    /// <summary>Null while it is not bonded.</summary>
    public int? Address { get; set; }

    public int Vrn { get; set; }

    public int ParentVrn { get; set; }

    /// <summary>A node learns the network's type as it is bonded, and cannot follow a later change.</summary>
    public bool JoinedLowPower { get; private set; }

    /// <summary>The newcomer that this device has bonded remotely.</summary>
    public Transceiver? Prebonded { get; private set; }

    private int BlockPayload => DpaBackupFormat.BlockSize(Version) - 2;

    // It stands in for the encryption, which ties a backup to its access password.
    private byte Seal => (byte)DpaUartFraming.Crc.Compute(Password);

    /// <summary>Takes an address, and with the first one the network's channel and type.</summary>
    public void Join(int address)
    {
        if (Address is null)
        {
            _channelBeforeBond = Has(DpaFeature.KeepsChannelOfBond) ? null : Channel;
            JoinedLowPower = Network.IsLowPower;
            Preset(DpaConfiguration.Channel, Network.Coordinator.Channel);
        }

        Address = address;
        ShareBond();
    }

    public void UnbondAndRestart()
    {
        _isUnbondedAtNextStart = true;
        Restart();
    }

    /// <summary>What a handler's call of DpaApiSetRfDefaults does, and DPA itself when the RF chip locks up.</summary>
    private void SetRfDefaults()
    {
        Apply(DpaConfiguration.Setting("TxPower"));
        Apply(DpaConfiguration.Setting("RxFilter"));
        Running.Set(ChannelSetting, _channelBeforeBond ?? Channel);
    }

    private Outcome Membership(DpaRequest request)
    {
        var data = request.Data;
        return request.Spec!.Name switch
        {
            "Read" => Place(),
            "RemoveBond" when Has(DpaFeature.RestartOnUnbonding) => Outcome.After(UnbondAndRestart),
            "RemoveBond" => Outcome.After(() => _isUnbondedAtNextStart = true),
            "RemoveBondAddress" => Outcome.After(GiveUpAddress),
            "ValidateBonds" => data.InGroupsOf(5).Any(IsAnothersClaim) ? Outcome.After(UnbondAndRestart) : DpaStatus.Ok,
            "EnableRemoteBonding" => OfferBonding(data[1].Bit(0)),
            "ReadRemotelyBondedMid" => PrebondedRecord(),
            "ClearRemotelyBondedMid" => Outcome.After(() => Prebonded = null),
            "Backup" => BackupBlock(data[0]),
            _ => RestoreBlock(data),
        };
    }

    private byte[] Place()
    {
        var zoneIndex = Vrn > 0 ? Zone + 1 : 0;
        byte[] route = [(byte)(Address ?? 0), (byte)Vrn, (byte)zoneIndex, (byte)Network.DiscoveryId, (byte)ParentVrn];
        return [.. route, 0xFF, 0xFF, 0x95, 0x57, 0, 2, Address is null ? (byte)0 : (byte)1];
    }

    private void GiveUpAddress()
    {
        Address = DpaAddress.Temporary;
        Vrn = 0;
    }

    private bool IsAnothersClaim(byte[] pair)
    {
        var owner = DpaFields.ModuleIdOf(pair, 1);
        return pair[0] == Address && owner != ModuleId && owner != "FFFFFFFF";
    }

    private DpaStatus OfferBonding(bool isOn)
    {
        _offersBonding = isOn;
        if (isOn)
        {
            Timers.Schedule(2000, Prebond);
        }

        return DpaStatus.Ok;
    }

    // The first unbonded node near this one has its button pressed.
    private void Prebond()
    {
        if (_offersBonding && Prebonded is null)
        {
            Prebonded = Network.Bonds.Unbonded().Find(device => device.Zone <= (IsCoordinator ? 0 : Zone + 1));
            Prebonded?.Join(DpaAddress.Temporary);
        }
    }

    private Outcome PrebondedRecord()
    {
        var isWide = Has(DpaFeature.WideBondingData);
        if (Prebonded is null)
        {
            return isWide ? DpaStatus.Ok : DpaStatus.ErrorFail;
        }

        return (byte[])[.. DpaFields.ModuleIdBytes(Prebonded.ModuleId), .. new byte[isWide ? 4 : 2]];
    }

    private Outcome BackupBlock(int index)
    {
        byte[] place = [(byte)(Address ?? 0), (byte)Vrn, (byte)ParentVrn, .. new byte[BlockPayload]];
        var blocks = (IsCoordinator ? Network.Tables.Export() : place).InGroupsOf(BlockPayload).ToList();
        if (index >= blocks.Count)
        {
            return DpaStatus.ErrorData;
        }

        byte[] body = [Seal, .. blocks[index], .. new byte[BlockPayload - blocks[index].Length]];
        var left = (byte)(blocks.Count - 1 - index);
        return Has(DpaFeature.EncryptedBackup) ? [.. body, left] : (byte[])[left, .. body];
    }

    private DpaStatus RestoreBlock(byte[] block)
    {
        var countsLast = Has(DpaFeature.EncryptedBackup);
        var left = countsLast ? block[^1] : block[0];
        var body = block.Slice(countsLast ? 0 : 1, block.Length - 1);
        if (body[0] != Seal)
        {
            return DpaStatus.ErrorData;
        }

        _restored[-left] = body.Slice(1);
        return DpaStatus.Ok;
    }

    /// <summary>A start reads the bond from memory, so this is when an unbonding or a restore shows.</summary>
    private void ResumeMembership()
    {
        if (_isUnbondedAtNextStart)
        {
            Address = null;
            Vrn = 0;
            ShareBond();
        }

        _isUnbondedAtNextStart = false;
        _offersBonding = false;
        _channelBeforeBond = null;
        if (_restored.Count > 0)
        {
            TakeOver([.. _restored.Values.SelectMany(block => block)]);
            _restored.Clear();
        }
    }

    private void TakeOver(byte[] image)
    {
        if (IsCoordinator)
        {
            Network.Tables.Import(image);
            return;
        }

        Address = image[0] == 0 ? null : image[0];
        Vrn = image[1];
        ParentVrn = image[2];
        JoinedLowPower = Network.IsLowPower;
    }
}
