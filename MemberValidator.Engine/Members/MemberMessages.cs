namespace MemberValidator.Members;

/// <summary>Names MemberMessages.resx.</summary>
internal sealed class MemberMessages;
