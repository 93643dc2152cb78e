namespace MemberValidator.OptIn;

/// <summary>Names OptInMessages.resx.</summary>
internal sealed class OptInMessages;
