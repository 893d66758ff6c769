namespace RadioTools.Avisaro;

/// <summary>The module's error codes, which packets and text answers share.</summary>
internal static class AvisaroErrors
{
    public const int NoCommand = 1;
    public const int NoFrame = 2;
    public const int ArgumentCount = 3;
    public const int BadArgument = 4;
    public const int BadCrc = 6;
    public const int NoData = 8;
    public const int NoDisk = 9;
    public const int NoFile = 14;
    public const int NoPath = 15;
    public const int BadName = 16;
    public const int Exists = 19;
    public const int DiskFull = 24;
    public const int HandleUsed = 27;
    public const int NotOpen = 28;
    public const int NoRead = 29;
    public const int NoWrite = 30;
    public const int AlreadyOpen = 32;
    public const int EndOfFile = 33;
    public const int NoConnection = 38;
    public const int NetworkDown = 39;

    private const string CheckCard = "Check the SD card, or format it as FAT on a PC";

    private static readonly Dictionary<int, (string Name, string Remedy)> Known = new()
    {
        [0] = ("ERR_OK", "The module reports no fault"),
        [1] = ("ERR_NO_COMMAND", "The module does not know this command; check its spelling and the firmware"),
        [2] = ("ERR_NO_FRAME", "The frame was malformed; check the baud rate and the cable"),
        [3] = ("ERR_PARAMCOUNT", "Check the number of arguments"),
        [4] = ("ERR_ARGUMENT", "Check the arguments' values"),
        [5] = ("ERR_LENGTH", "Check the arguments' lengths"),
        [6] = ("ERR_CRC", "Check the cable; if every packet fails, use -NoCrc"),
        [7] = (
            "ERR_UNSPEC",
            "The command or an argument is not defined, or the module has an internal fault; "
                + "check both, then restart it"
        ),
        [8] = ("ERR_NO_DATA", "Nothing is available yet; try again later"),
        [9] = ("ERR_NO_DISK", "Insert an SD card"),
        [10] = ("ERR_INVALID_HANDLE", "Use 0-100 for files, 101-200 for TCP and 201-300 for UDP"),
        [11] = ("ERR_TRUNCATED", "The data was cut short; send less at a time"),
        [12] = ("ERR_REJECTED", "The module's present state forbids this; stop its script or close the handle first"),
        [13] = ("ERR_FR_NOT_READY", CheckCard),
        [14] = ("ERR_FR_NO_FILE", "Check the file's name with DIR"),
        [15] = ("ERR_FR_NO_PATH", "Check the folder's name with DIR"),
        [16] = ("ERR_FR_INVALID_NAME", "Use an 8.3 file name"),
        [17] = ("ERR_FR_INVALID_DRIVE", "Leave the drive out of the path"),
        [18] = ("ERR_FR_DENIED", "Check the file's attributes with FSTAT?"),
        [19] = ("ERR_FR_EXIST", "Choose a name that is not taken"),
        [20] = ("ERR_FR_RW_ERROR", CheckCard),
        [21] = ("ERR_FR_WRITE_PROTECTED", "Unlock the SD card"),
        [22] = ("ERR_FR_NOT_ENABLED", "Insert the SD card again, so that it is mounted"),
        [23] = ("ERR_FR_NO_FILESYSTEM", CheckCard),
        [24] = ("ERR_FR_INVALID_OBJECT", "Check the SD card; on a write this can also mean that it is full"),
        [25] = ("ERR_FS_UNKNOWN", CheckCard),
        [26] = ("ERR_FIL_EXHAUSTED", "Close a file first"),
        [27] = ("ERR_ID_USED", "Close that handle or choose another"),
        [28] = ("ERR_NOT_OPEN", "The handle is not an open file or connection; open it with Open-AvisaroSocket"),
        [29] = ("ERR_NO_READ", "Open the file for reading"),
        [30] = ("ERR_NO_WRITE", "Open the file for writing"),
        [31] = ("ERR_TOO_MUCH", "Send less at a time"),
        [32] = ("ERR_FILE_OPEN", "The file or UDP handle is already open; close it first"),
        [33] = ("end of file", "Nothing is left to read"),
        [36] = ("ERR_ALREADY_RUNNING", "A script is already running; stop it first"),
        [38] = ("ERR_NOCONN", "Check the address, the port, and that the peer is listening"),
        [39] = ("ERR_NET_DOWN", "Check the module's network settings and link"),
    };

    public static string NameOf(int code) => Known.TryGetValue(code, out var error) ? error.Name : $"error {code}";

    public static string Explain(int code) =>
        Known.TryGetValue(code, out var error)
            ? $"{error.Name} ({code}). {error.Remedy}."
            : $"error {code}. Send-AvisaroCommand 'ERR? {code}' makes the module name it.";
}
