using MemberValidator.Imports.Columns;
using MemberValidator.Models;

namespace MemberValidator.Imports.Running;

/// <summary>The rows that commit together.</summary>
internal sealed record ImportBatch(
    ImportBase Import, ImportRequest Request, Layout Layout, IReadOnlyList<ClassifiedRow> Rows, TypoFinder Typos);
