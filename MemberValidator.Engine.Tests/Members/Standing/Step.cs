using MemberValidator.Models;

namespace MemberValidator.Engine.Tests.Members.Standing;

internal enum Act
{
    AdminAdd, ClientAdd, PlainAdd, Import, Override, SignUp, SignUpAndConfirm, ReportSuppression, SaveSuppression, ReportTrap, SaveTrap,
    RemoveSuppressions, RemoveTraps, Reserve, StaffUnsubscribe, OwnerUnsubscribe, Pause, Resume, Delete, DetachedUpdate, ChangeAddress,
    CertifyWithAddress, Reinstate, RecertifyGood, RecertifyBad, Sweep, Feedback, ClickUnsubscribe, Erase, ImportLeaver, UndoImport,
}

/// <summary>One operation. Each act reads only the values that it needs.</summary>
internal sealed record Step(Act Act, int Client, string Email, string Other, SuppressionReason Reason, bool Widely)
{
    public string TrapValue => Widely ? Email.Split('@')[1] : Email;

    public int? SuppressedClient => Widely ? null : Client;
}
