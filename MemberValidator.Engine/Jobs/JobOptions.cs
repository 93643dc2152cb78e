namespace MemberValidator.Jobs;

/// <summary>The settings under <c>MemberValidator:Jobs</c>.</summary>
public sealed class JobOptions
{
    /// <summary>Tells this app's jobs from those of other apps on the database. The host's application name by default.</summary>
    public string App { get; set; } = "";

    /// <summary>Whether this process runs jobs itself. Turn it off where other instances of the app do. True by default.</summary>
    public bool RunInProcess { get; set; } = true;
}
