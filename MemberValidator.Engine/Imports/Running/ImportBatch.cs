using MemberValidator.Imports.Columns;
using MemberValidator.Models;

namespace MemberValidator.Imports.Running;

/// <summary>The rows that commit together, and the checkpoint that they follow.</summary>
internal sealed record ImportBatch(ImportBase Import, ImportRequest Request, Layout Layout, IReadOnlyList<SortedRow> Rows, Progress From);
