namespace MemberValidator.Imports;

/// <summary>Names the resources that hold the text of each <see cref="Notice"/>.</summary>
internal sealed class ImportMessages;
