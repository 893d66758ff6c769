using static RadioTools.Effect;

namespace RadioTools.Dpa;

internal static partial class DpaCommands
{
    private static Field BondingMask =>
        Field.Byte("BondingMask").Or(0).Means("Limits remote bonding to some of the nodes; 0 sets no limit.");

    // csharpier-ignore
    private static DpaCommand[] Bonding()
    {
        static Field Wanted(int last) =>
            Field.Byte("Address", 0, last).Or(0).Means("The address to give the node; 0 takes the first free one.");

        static DpaCommand BondNode(Field[] request) =>
            Bond("BondNode", 0x04, request).Does("Waits about 10 s for a node that asks to join, and bonds it.");

        static DpaCommand Authorize(Field[] request) =>
            Bond("AuthorizeBond", 0x0D, request).Does("Gives a prebonded node its own address in the network.");

        static DpaCommand SmartConnect(Field[] request) =>
            Bond("SmartConnect", 0x12, request).Does("Bonds a node by its id and bonding key, with no button.");

        var authorized = Wanted(byte.MaxValue).Taking("0 to 239, or 255")
            .Means("The address to give the node; 0 takes the first free one, and 255 unbonds it instead.");
        var connected = Wanted(byte.MaxValue).Taking("0 to 239, or 254")
            .Means("The address to give the node; 0 takes the first free one, and 254 prebonds all in reach.");
        var nodeOrIquip = Wanted(0xF0)
            .Means("The address to give the node; 0 takes the first free one. 240 with no retries activates an IQuip.");
        var bonded = Field.Byte("Address", 1, DpaAddress.LastNode).Means("The node's address.");
        var retries = Field.Byte("TestRetries").Or(1).Means("How often to test the new bond; 0 takes it on trust.");
        var moduleId = DpaFields.ModuleId;
        var moreNodes = Field.Records("MoreNodes", 0, 10, new(bonded, moduleId)).Or(Array.Empty<byte>())
            .Means("Further nodes to authorize in the same request.");
        var virtualAddress = Field.Byte("VirtualAddress").Or(0xFF).Means("A virtual device's address; 255 is none.");
        var userData = BondingData(4).Means("Reserved for data to the node that joins.");
        var key = DpaFields.SecretField("Ibk", 16).Means("The node's individual bonding key, from its IQRF Code.");
        Field[] connect = [connected, retries, key, moduleId];
        return
        [
            Row("ClearAllBonds", 0x03, Destroys)
                .Does("Makes the coordinator forget every node. The nodes are not told.").Slow(_ => 2000),
            BondNode([Wanted(DpaAddress.LastNode), BondingMask]).In(DpaFeature.BondingTest.Earlier()),
            BondNode([nodeOrIquip, retries]).In(DpaFeature.BondingTest),
            Row("RemoveBond", 0x05, Destroys, [bonded], [NodeCount])
                .Does("Makes the coordinator forget a node. The node is not told.")
                .Also("RemoveBondedNode").As(() => new DpaNodeCountResponse()),
            Row("RebondNode", 0x06, Acts, [bonded], [NodeCount])
                .Does("Puts a removed node back in the coordinator's list.")
                .In(DpaFeature.Rebond).As(() => new DpaNodeCountResponse()),
            Authorize([Wanted(DpaAddress.LastNode), DpaFields.HalfModuleId]).In(DpaFeature.WideBondingData.Earlier()),
            Authorize([authorized, moduleId])
                .In(DpaFeature.WideBondingData.And(DpaFeature.GroupAuthorization.Earlier())),
            Authorize([authorized, moduleId, moreNodes]).In(DpaFeature.GroupAuthorization),
            SmartConnect([.. connect, Field.Reserved(2), virtualAddress, Field.Reserved(9), userData])
                .In(DpaFeature.FirstSmartConnectLayout),
            SmartConnect([.. connect, Field.Reserved(1), virtualAddress, userData, Field.Reserved(10)])
                .In(DpaFeature.SecondSmartConnectLayout),
            Row("SetMid", 0x13, Acts, [moduleId, bonded])
                .Does("Stores a node's module id in the coordinator, as after a change of module.")
                .In(DpaFeature.SetMid),
        ];
    }

    private static Field GivenAddress =>
        Field.Byte("Address").Taking("0 to 239, or 254").Means("The address that the node got; 0 for several nodes.");

    private static DpaCommand Bond(string name, int number, Field[] request) =>
        Row(name, number, Acts, request, [GivenAddress, NodeCount])
            .As(() => new DpaBondResponse())
            .Running(DpaJob.Bonding)
            .NotInBatch();

    private static Field BondingData(int size) =>
        Field.Bytes("UserData", size).Or(new byte[size]).Means("Bytes for the handler of the node that joins.");

    // csharpier-ignore
    private static DpaCommand[] RemoteBonding(int read, int clear, int enable)
    {
        var narrow = DpaFeature.WideBondingData.Earlier();
        var wide = DpaFeature.WideBondingData.And(DpaFeature.RemoteBonding);
        var isOn = Field.Flag("Enable").Means("Whether this device takes requests to join.");

        DpaCommand Read(Field records) =>
            Row("ReadRemotelyBondedMid", read, Reads, [], [records.Means("Each node's module id and user data.")])
                .Does("Lists the nodes that this device has prebonded.")
                .Also("ReadRemotelyBondedModuleId").As(() => new DpaPrebondedResponse());

        DpaCommand Enable(int size) =>
            Row("EnableRemoteBonding", enable, Acts, [BondingMask, isOn, BondingData(size)])
                .Does("Lets this device prebond new nodes, or stops that.");

        return
        [
            Read(Field.Bytes("Data", 6)).In(narrow),
            Read(Field.Bytes("Data", 0, 56, 8)).In(wide),
            Row("ClearRemotelyBondedMid", clear, Sets)
                .Does("Makes this device forget the nodes that it has prebonded.")
                .Also("ClearRemotelyBondedModuleId").In(DpaFeature.RemoteBonding),
            Enable(2).In(narrow),
            Enable(4).In(wide),
        ];
    }
}
