namespace RadioTools.Dpa;

/// <summary>
/// Something that a range of DPA versions has. This table is the one place that says which: all other code asks for a
/// feature by name. The source is the release notes in the DPA 4.32 guide.
/// </summary>
internal sealed record DpaFeature(int Since, int Until)
{
    private const int Oldest = 200;
    private const int Newest = 9999;

    public static readonly DpaFeature Always = new(0, Newest);
    public static readonly DpaFeature Never = new(Newest + 1, Newest);

    // Messages and timing
    public static readonly DpaFeature UnsolicitedFlag = From(300);
    public static readonly DpaFeature UserPeripheralBitmap = From(300);
    public static readonly DpaFeature Standards = From(300);
    public static readonly DpaFeature LongerSlots = From(300);
    public static readonly DpaFeature RetunedSlots = From(303);
    public static readonly DpaFeature DiagnosticSlot = UpTo(409);
    public static readonly DpaFeature SupplyWarningBit = From(400);
    public static readonly DpaFeature SeriesG = From(417);
    public static readonly DpaFeature SilentTemporaryAddress = From(431);

    // Bonding
    public static readonly DpaFeature Bridge = UpTo(399);
    public static readonly DpaFeature Rebond = UpTo(399);
    public static readonly DpaFeature RemoteBonding = UpTo(399);
    public static readonly DpaFeature RemoveBondAddress = UpTo(399);
    public static readonly DpaFeature WideBondingData = From(300);
    public static readonly DpaFeature SmartConnect = From(303);
    public static readonly DpaFeature FirstSmartConnectLayout = Between(303, 415);
    public static readonly DpaFeature SecondSmartConnectLayout = From(416);
    public static readonly DpaFeature ValidateBonds = From(303);
    public static readonly DpaFeature SetMid = From(303);
    public static readonly DpaFeature BondingTest = From(400);
    public static readonly DpaFeature RestartOnUnbonding = From(400);
    public static readonly DpaFeature GroupAuthorization = From(414);

    /// <summary>Without it, a newly bonded node can fall back to its preset channel until it restarts.</summary>
    public static readonly DpaFeature KeepsChannelOfBond = From(417);

    /// <summary>A defect: a removed bond's address stays discovered, and bonding can fail until a restart.</summary>
    public static readonly DpaFeature KeepsRouteOfRemovedBond = UpTo(412);

    // The coordinator's tables, and backups
    public static readonly DpaFeature DiscoveryData = UpTo(399);
    public static readonly DpaFeature LongDiscoveryData = From(224);
    public static readonly DpaFeature FullNodeTables = From(300);
    public static readonly DpaFeature WholeEeepromReadable = From(300);
    public static readonly DpaFeature EncryptedBackup = From(300);

    // The OS peripheral
    public static readonly DpaFeature SlotLimitsByte = From(226);
    public static readonly DpaFeature LoadCode = From(224);
    public static readonly DpaFeature FineSleep = From(221);
    public static readonly DpaFeature PluginLoading = From(226);
    public static readonly DpaFeature OsWithoutHandler = From(226);
    public static readonly DpaFeature Security = From(300);
    public static readonly DpaFeature NoInterfaceFlag = From(301);
    public static readonly DpaFeature SelectiveBatch = From(301);
    public static readonly DpaFeature BondingKey = From(303);
    public static readonly DpaFeature RfTest = From(401);
    public static readonly DpaFeature FactorySettings = From(410);
    public static readonly DpaFeature EnumerationInOsRead = From(410);
    public static readonly DpaFeature Indicate = From(413);

    // Configuration
    public static readonly DpaFeature ConfigurationByte = From(222);
    public static readonly DpaFeature ConfigurationMask = From(227);
    public static readonly DpaFeature RfpgmOptions = From(300);
    public static readonly DpaFeature Baud230400 = From(301);
    public static readonly DpaFeature PlainConfiguration = From(303);
    public static readonly DpaFeature StayAwakeUnbonded = From(303);
    public static readonly DpaFeature SubordinateChannels = UpTo(399);
    public static readonly DpaFeature NodeInterfaceOption = UpTo(399);
    public static readonly DpaFeature NetworkType = From(400);
    public static readonly DpaFeature DpaPeerToPeer = From(410);
    public static readonly DpaFeature LocalFrc = From(415);
    public static readonly DpaFeature Autoexec = UpTo(414);
    public static readonly DpaFeature HardwareFlags = From(417);

    /// <summary>A defect: channel, TX power and RX filter apply as they are written, not at the next start.</summary>
    public static readonly DpaFeature InstantRfSettings = Between(303, 411);

    // Memories and the other embedded peripherals
    public static readonly DpaFeature ExtendedEeeprom = From(224);
    public static readonly DpaFeature BlockEeeprom = UpTo(299);
    public static readonly DpaFeature LongEepromPieces = From(228);
    public static readonly DpaFeature RamReadAny = From(403);
    public static readonly DpaFeature SignedThermometer = From(301);
    public static readonly DpaFeature UartClear = From(301);
    public static readonly DpaFeature LedGet = UpTo(302);
    public static readonly DpaFeature LedFlashing = From(303);
    public static readonly DpaFeature Pwm = UpTo(302);
    public static readonly DpaFeature Spi = UpTo(414);
    public static readonly DpaFeature WritesAcrossPages = From(303);
    public static readonly DpaFeature UartOpensAtStart = From(411);
    public static readonly DpaFeature CoordinatorIo = UpTo(416);

    // FRC
    public static readonly DpaFeature PreviousFrcParams = From(226);
    public static readonly DpaFeature FullFrcBuffer = From(300);
    public static readonly DpaFeature LongerFrcResponseTimes = From(300);
    public static readonly DpaFeature FourByteFrc = From(303);
    public static readonly DpaFeature RfTestFrc = From(303);
    public static readonly DpaFeature OptionalFrc = UpTo(399);
    public static readonly DpaFeature PrebondingFrc = UpTo(399);
    public static readonly DpaFeature SerialDataFrc = UpTo(409);
    public static readonly DpaFeature SupplyVoltageFrc = From(400);
    public static readonly DpaFeature MemoryRead4BFrc = From(402);
    public static readonly DpaFeature PrebondedCompareFrc = From(414);
    public static readonly DpaFeature OfflineFrc = From(415);
    public static readonly DpaFeature AggregationFlag = From(416);

    /// <summary>A defect: only 20 bytes of an FRC's user data reach the nodes.</summary>
    public static readonly DpaFeature ShortFrcUserData = Between(303, 303);

    // Further defects
    /// <summary>XRead and XWrite change bytes 0 to 2 of the RAM peripheral.</summary>
    public static readonly DpaFeature EeepromAccessChangesRam = Between(224, 224);

    /// <summary>A UART coordinator can malfunction in a discovery, unless its NodeInterface is set.</summary>
    public static readonly DpaFeature DiscoveryNeedsNodeInterface = Between(302, 302);

    /// <summary>Early builds still mask the configuration, as the versions before them do.</summary>
    public static readonly DpaFeature MayMaskConfiguration = Between(303, 303);

    /// <summary>A node that has had RoutingOff on does not route once it is off again.</summary>
    public static readonly DpaFeature RoutingStaysOff = Between(410, 410);

    /// <summary>On a TR-7xG with a thermometer, the external EEPROM stops working after a sleep.</summary>
    public static readonly DpaFeature SleepStopsEeeprom = Between(417, 430);

    /// <summary>The oldest real version that has it.</summary>
    public int First => Math.Max(Oldest, Since);

    public bool IsInEveryVersion => Since == 0 && Until == Newest;

    /// <summary>The versions before this feature came.</summary>
    public DpaFeature Earlier() => UpTo(Since - 1);

    /// <summary>The versions that have both.</summary>
    public DpaFeature And(DpaFeature other) => new(Math.Max(Since, other.Since), Math.Min(Until, other.Until));

    /// <summary>A version that is not known may have any feature.</summary>
    public bool IsIn(int? version) => version is null || (version >= Since && version <= Until);

    /// <summary>A range ends just before a release, so its last number may be a version that never existed.</summary>
    public override string ToString()
    {
        var from = $"from {DpaVersions.Format(First)}";
        var below = $"below {DpaVersions.Format(Until + 1)}";
        return this switch
        {
            { Until: Newest } => from,
            { Since: <= Oldest } => below,
            _ when Since == Until => DpaVersions.Format(Since),
            _ => $"{from} and {below}",
        };
    }

    private static DpaFeature From(int since) => new(since, Newest);

    private static DpaFeature UpTo(int until) => new(0, until);

    private static DpaFeature Between(int since, int until) => new(since, until);
}
