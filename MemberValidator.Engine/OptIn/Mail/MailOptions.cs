namespace MemberValidator.OptIn;

/// <summary>The settings under <c>MemberValidator:Mail</c>.</summary>
public sealed class MailOptions
{
    internal const string DefaultDirectory = "mail";

    /// <summary>The sender: <c>news@example.org</c> or <c>Weekly News &lt;news@example.org&gt;</c>. SMTP needs it.</summary>
    public string? From { get; set; }

    /// <summary>Where .eml files go unless an SMTP host is set. <c>mail</c> under the content root by default.</summary>
    public string PickupDirectory { get; set; } = DefaultDirectory;

    public SmtpOptions Smtp { get; } = new();

    /// <summary>How many messages one process sends at once, each over a connection of its own. 4 by default.</summary>
    public int Concurrency { get; set; } = 4;

    /// <summary>How often the outbox is looked at for retries, and for what other instances wrote. 2 seconds by default.</summary>
    public TimeSpan PollInterval { get; set; } = TimeSpan.FromSeconds(2);

    /// <summary>The wait after a message's first failure, which doubles with each further one. 1 second by default.</summary>
    public TimeSpan RetryDelay { get; set; } = TimeSpan.FromSeconds(1);

    /// <summary>The longest wait between two attempts. 10 minutes by default.</summary>
    public TimeSpan MaxRetryDelay { get; set; } = TimeSpan.FromMinutes(10);

    /// <summary>How long the row of a sent or failed message is kept. 30 days by default; at least a day, which the limits need.</summary>
    public TimeSpan Retention { get; set; } = TimeSpan.FromDays(30);

    internal bool UsesSmtp => !string.IsNullOrWhiteSpace(Smtp.Host);
}

/// <summary>The settings under <c>MemberValidator:Mail:Smtp</c>.</summary>
public sealed class SmtpOptions
{
    public string? Host { get; set; }

    /// <summary>587 by default.</summary>
    public int Port { get; set; } = 587;

    public string? UserName { get; set; }

    public string? Password { get; set; }

    public SmtpSecurity Security { get; set; }

    /// <summary>A PEM file of root certificates to trust beside the system's, for a relay with a private authority.</summary>
    public string? TrustedRootsFile { get; set; }

    /// <summary>The whole deadline for one message, connecting included. 30 seconds by default.</summary>
    public TimeSpan Timeout { get; set; } = TimeSpan.FromSeconds(30);
}

public enum SmtpSecurity
{
    /// <summary>TLS on port 465. Elsewhere STARTTLS: demanded if there is a user name, and otherwise used if it is offered.</summary>
    Auto,
    StartTls,
    Tls,
    None,
}
