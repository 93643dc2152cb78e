namespace MemberValidator.Web;

/// <summary>Names PageMessages.resx.</summary>
internal sealed class PageMessages;
