namespace MemberValidator.Models;

/// <summary>What became of a message. Stored as its number.</summary>
public enum FeedbackKind
{
    /// <summary>The mailbox or its domain does not exist.</summary>
    HardBounce = 0,

    /// <summary>A failure that may pass, such as a full mailbox or a server that is down.</summary>
    SoftBounce = 1,

    /// <summary>The sender or the message was refused, which says nothing about the address.</summary>
    Blocked = 2,

    Complaint = 3,
    Unsubscribe = 4,
    Delivered = 5,
}
