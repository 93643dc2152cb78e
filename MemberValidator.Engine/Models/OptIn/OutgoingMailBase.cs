using System.ComponentModel.DataAnnotations;

namespace MemberValidator.Models;

/// <summary>A message in the outbox. It is saved in the same transaction as the signup or the invitation that it is for.</summary>
[Index(nameof(Status), nameof(App), nameof(NextAttemptAt))]
[Index(nameof(Mailbox), nameof(DueAt))]
public abstract class OutgoingMailBase : EngineRecord
{
    /// <summary>The app that wrote the message, and that alone sends it.</summary>
    [MaxLength(Lengths.App)]
    public string App { get; set; } = "";

    /// <summary>The client whose list it is about. No foreign key, since the message still counts once the client is gone.</summary>
    public long ClientId { get; set; }

    [MaxLength(Lengths.Address)]
    public string Recipient { get; set; } = "";

    /// <summary>The recipient without its +tag, which is what the limits count.</summary>
    [MaxLength(Lengths.Address)]
    public string Mailbox { get; set; } = "";

    /// <summary>The part of the Message-Id before the @. Every attempt uses the same one.</summary>
    public Guid MessageId { get; set; }

    [MaxLength(Lengths.Sentence)]
    public string Subject { get; set; } = "";

    /// <summary>Null once the message is sent or given up, since it holds a token.</summary>
    public string? TextBody { get; set; }

    /// <inheritdoc cref="TextBody"/>
    public string? HtmlBody { get; set; }

    /// <summary>The hash of the token in its link, which leads to the request that it is for. Null in mail of release 0.1.0.</summary>
    [MaxLength(Lengths.Code)]
    public string? TokenHash { get; set; }

    public MailStatus Status { get; set; }

    /// <summary>When the recipient's limits first let it leave.</summary>
    public DateTime DueAt { get; set; }

    /// <summary>When it is next tried. While a sender has it, this is the end of that sender's lease.</summary>
    public DateTime NextAttemptAt { get; set; }

    /// <summary>Tells which run of the sender has it; null between attempts.</summary>
    public Guid? LeaseId { get; set; }

    /// <summary>When its link stops working, and it is given up.</summary>
    public DateTime ExpiresAt { get; set; }

    public int Attempts { get; set; }

    public DateTime? SentAt { get; set; }

    [MaxLength(Lengths.Sentence)]
    public string? LastError { get; set; }
}

/// <summary>Stored as its number.</summary>
public enum MailStatus
{
    Waiting = 0,
    Sent = 1,
    Failed = 2,
}
