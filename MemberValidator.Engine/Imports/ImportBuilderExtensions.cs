using MemberValidator.Imports.Columns;
using MemberValidator.Models;

namespace Microsoft.Extensions.DependencyInjection;

public static class ImportBuilderExtensions
{
    /// <summary>Has imports read a spreadsheet's column into the host's member, before the rules run.</summary>
    /// <param name="builder">What <c>AddMemberValidator()</c> returned.</param>
    /// <param name="heading">Compared without regard to case, accents, spaces or punctuation.</param>
    /// <param name="assign">Gets each cell that is not blank. A <see cref="FormatException"/> refuses that row as <c>invalid</c>.</param>
    /// <param name="otherHeadings">Other names that the column goes by.</param>
    public static MemberValidatorBuilder MapImportColumn<TMember>(
        this MemberValidatorBuilder builder, string heading, Action<TMember, string> assign, params string[] otherHeadings)
        where TMember : MemberBase
    {
        ArgumentNullException.ThrowIfNull(assign);
        string[] headings = [.. otherHeadings.Prepend(heading).Select(each => Words.Fold(each))];
        if (headings.Contains(""))
            throw new ArgumentException("A heading needs at least one letter or digit.", nameof(heading));
        builder.Services.AddSingleton(new HostColumn(headings, (member, cell) => assign((TMember)member, cell)));
        return builder;
    }
}
