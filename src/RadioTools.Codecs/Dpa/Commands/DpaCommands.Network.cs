using static RadioTools.Effect;

namespace RadioTools.Dpa;

internal static partial class DpaCommands
{
    private static Field NodeCount =>
        Field.Byte("NodeCount", 0, DpaAddress.LastNode).Means("How many nodes are bonded now.");

    // csharpier-ignore
    private static DpaCommand[] Coordinator()
    {
        var bitmap = Field.Bitmap("Nodes", 32, 1, DpaAddress.LastNode).Means("The addresses of those nodes.");
        var nested = DpaFields.Request(6, 56, request => request.Content).Means("What to send in the other network.");
        var previous = Field.Byte("Previous").Means("The value before this request.");
        Field[] discovery =
        [
            Field.Byte("TxPower", 0, 7).Means("The power for the search. A lower one finds routes with a margin."),
            Field.Byte("MaxAddress", 0, DpaAddress.LastNode).Or(0).Means("The last node that may route; 0 is all."),
        ];
        Field[] hops =
        [
            Field.Byte("RequestHops").Taking("0 to 239, or 255")
                .Means("A request's hops plus 1. With 0 or 255, which a reset brings back, IQRF OS works them out."),
            Field.Byte("ResponseHops").Taking("1 to 239, or 255")
                .Means("A response's hops plus 1. With 255, which a reset brings back, IQRF OS works them out."),
        ];
        return
        [
            Row("AddressingInformation", 0x00, Reads, [], [NodeCount, DiscoveryId])
                .Does("Tells how many nodes are bonded, and which discovery was the last.")
                .Also("AddrInfo", "GetAddressingInformation").As(() => new DpaAddressingResponse()),
            Row("DiscoveredNodes", 0x01, Reads, [], [bitmap]).Does("Lists the nodes that the last discovery found.")
                .Also("DiscoveredDevices", "GetDiscoveredNodes").As(() => new DpaNodesResponse()),
            Row("BondedNodes", 0x02, Reads, [], [bitmap]).Does("Lists the nodes that are bonded.")
                .Also("BondedDevices", "GetBondedNodes").As(() => new DpaNodesResponse()),
            Row("Discovery", 0x07, Acts, discovery, [NodeCount.Means("How many nodes were found.")])
                .Does("Finds the routes to the bonded nodes anew. It holds the network until it is done.")
                .Also("RunDiscovery").As(() => new DpaNodeCountResponse()).Running(DpaJob.Discovery).NotInBatch(),
            Row("SetDpaParams", 0x08, Acts, [DpaFields.DpaParam], [previous])
                .Does("Chooses the extra value that every response carries.")
                .Also("SetDpaParam").As(() => new DpaPreviousValueResponse()),
            Row("SetHops", 0x09, Acts, hops, hops)
                .Does("Sets how many hops packets take, and returns the old values.").As(() => new DpaHopsResponse()),
            DiscoveryData(Field.Byte("Address"), Field.Bytes("Data", 16)).In(DpaFeature.LongDiscoveryData.Earlier()),
            DiscoveryData(Field.Byte("Address"), Field.Bytes("Data", 16, 48, 32))
                .In(DpaFeature.LongDiscoveryData.And(DpaFeature.FullNodeTables.Earlier())),
            DiscoveryData(Field.Word("Address"), Field.Bytes("Data", 48))
                .In(DpaFeature.FullNodeTables.And(DpaFeature.DiscoveryData)),
            .. BackupAndRestore(0x0B),
            Row("Bridge", 0x0E, Acts, [nested], [Field.Bytes("Data", 3, 56).Means("The other network's answer.")])
                .Does("Passes a request through a node to the network of which that node is the coordinator.")
                .In(DpaFeature.Bridge).As(() => new DpaBridgeResponse())
                .Running(DpaJob.Bridge).NotInBatch().Embedding(),
            .. Bonding(),
            .. RemoteBonding(read: 0x0F, clear: 0x10, enable: 0x11),
        ];
    }

    private static Field DiscoveryId => Field.Byte("DiscoveryId").Means("The number of the last discovery.");

    // csharpier-ignore
    private static DpaCommand DiscoveryData(Field address, Field data)
    {
        address = address.Means("Where to read: a 16-byte block's number below DPA 3.00, and then an address.");
        return Row("DiscoveryData", 0x0A, Reads, [address], [data.Means("That part of the tables.")])
            .Does("Reads the coordinator's routing tables.");
    }

    // csharpier-ignore
    private static DpaCommand[] Node()
    {
        var address = Field.Byte("Address", 1, DpaAddress.Temporary).Means("The address to check.");
        var owners = Field.Records("Nodes", 1, 11, new(address, DpaFields.ModuleId))
            .Means("Each address, with the module that should have it.");
        Field[] place =
        [
            Field.Byte("Address").Means("The node's address: 1 to 239, or 254 while it is prebonded."),
            Field.Byte("Vrn").Means("Its virtual routing number: its turn when a packet is routed."),
            Field.Byte("ZoneIndex").Means("Its zone, which grows with the hops from the coordinator."),
            DiscoveryId,
            Field.Byte("ParentVrn").Means("The virtual routing number of its parent."),
            Field.Word("UserAddress").Means("The user address that IQRF OS keeps for it."),
            Field.Word("NetworkId").Means("The id of its network."),
            Field.Byte("FirstVrnInZone").Means("The lowest virtual routing number of its zone."),
            Field.Byte("Configuration").Means("The network's configuration byte, as IQRF OS keeps it."),
            Field.Byte("Flags").Means("Bit 0 is set while the node is bonded."),
        ];
        return
        [
            Row("Read", 0x00, Reads, [], place)
                .Does("Reads the node's address and its place in the mesh.").As(() => new DpaNodeReadResponse()),
            Row("RemoveBond", 0x01, Destroys)
                .Does("Makes the node forget its bond, and from DPA 4.00 restart. The coordinator keeps its entry."),
            .. RemoteBonding(read: 0x02, clear: 0x03, enable: 0x04),
            Row("RemoveBondAddress", 0x05, Destroys)
                .Does("Moves the node to the temporary address 254, in the same network.")
                .In(DpaFeature.RemoveBondAddress),
            .. BackupAndRestore(0x06),
            Row("ValidateBonds", 0x08, Destroys, [owners])
                .Does("Unbonds each node that has a listed address and another module id. Usually a broadcast.")
                .In(DpaFeature.ValidateBonds),
        ];
    }

    // csharpier-ignore
    private static DpaCommand[] BackupAndRestore(int backup)
    {
        var encrypted = DpaFeature.EncryptedBackup;
        var index = Field.Byte("Index").Means("Which block to read, from 0.");
        var left = Field.Byte("BlocksLeft").Means("How many blocks follow this one.");

        static Field Block(int size) => DpaFields.SecretField("NetworkData", size).Means("One block of a backup.");

        DpaCommand Backup(Field[] reply) =>
            Row("Backup", backup, Reads, [index], reply)
                .Does("Reads one block of the device's network data.").As(() => new DpaBackupResponse());

        DpaCommand Restore(int size) =>
            Row("Restore", backup + 1, Destroys, [Block(size)])
                .Does("Writes one block of a backup over the device's network data. Restart it after the last.");

        return
        [
            Backup([left, Block(18)]).In(encrypted.Earlier()),
            Backup([Block(48), left]).In(encrypted),
            Restore(19).In(encrypted.Earlier()),
            Restore(49).In(encrypted),
        ];
    }

    // csharpier-ignore
    private static DpaCommand[] Frc()
    {
        var command = Field.Byte("FrcCommand").Means("The FRC command's number, which also sets the results' width.");
        var options = Field.Byte("Params", 0, 0x7F).Means(
            "Bits 4 to 6 choose the time that nodes have to answer, from 40 ms to about 20 s. "
            + "From DPA 4.15, bit 3 makes the next FRC an offline one.");
        var previous = Field.Byte("Previous").Optional().Means("The value before this request.");
        Field[] results =
        [
            Field.Byte("FrcStatus").Means("Up to 239 is success. It is no reliable count of answers."),
            Field.Bytes("FrcData", DpaFrcRound.FirstPart).Means("The first part of the nodes' results."),
        ];

        static Field UserData(int longest) =>
            Field.Bytes("UserData", 2, longest).Or(new byte[2]).Means("What the FRC command passes to each node.");

        DpaCommand Send(string name, int number, Field[] request) =>
            Row(name, number, Acts, request, results).As(() => new DpaFrcResponse()).Running(DpaJob.Frc).Embedding();

        return
        [
            Send("Send", 0, [command, UserData(30)]).Does("Collects a small value from every node in one round."),
            Row("ExtraResult", 1, Reads, [], [Field.Bytes("FrcData", 9).Means("The rest of the nodes' results.")])
                .Does("Reads the end of an FRC's results. It must be the very next request.")
                .As(() => new DpaFrcResponse()),
            Send("SendSelective", 2, [command, DpaFields.Nodes, UserData(25)])
                .Does("Collects a small value from the chosen nodes in one round."),
            Row("SetParams", 3, Acts, [options], [previous])
                .Does("Sets how long nodes may take over an FRC, until the next restart.")
                .Also("SetFrcParams").As(() => new DpaPreviousValueResponse()),
        ];
    }
}
