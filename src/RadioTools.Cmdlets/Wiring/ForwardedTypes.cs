using System.Runtime.CompilerServices;
using RadioTools;

// RadioTools.Sites loads on first use. This lets a script name its public type before that.
[assembly: TypeForwardedTo(typeof(RadioHealthResult))]
