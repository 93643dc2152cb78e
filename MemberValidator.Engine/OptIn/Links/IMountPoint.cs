namespace MemberValidator.OptIn;

/// <summary>Where the web layer has put the engine's routes.</summary>
internal interface IMountPoint
{
    /// <summary>The path of the mount; null in an app that maps no routes.</summary>
    string? FindPath();
}
