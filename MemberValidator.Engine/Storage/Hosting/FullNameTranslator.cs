using System.Linq.Expressions;
using MemberValidator.Models;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Query;

namespace MemberValidator.Storage;

/// <summary>Lets a query filter and sort on <see cref="MemberBase.FullName"/>, which has no column.</summary>
internal sealed class FullNameTranslator : ExpressionVisitor, IQueryExpressionInterceptor
{
    private static readonly Expression<Func<MemberBase, string>> InSql =
        member => ((member.FirstName ?? "") + " " + (member.LastName ?? "")).Trim();

    public static FullNameTranslator Instance { get; } = new();

    public Expression QueryCompilationStarting(Expression queryExpression, QueryExpressionEventData eventData) => Visit(queryExpression);

    protected override Expression VisitMember(MemberExpression node) =>
        node.Member.DeclaringType == typeof(MemberBase) && node.Member.Name == nameof(MemberBase.FullName)
            ? ReplacingExpressionVisitor.Replace(InSql.Parameters[0], Visit(node.Expression)!, InSql.Body)
            : base.VisitMember(node);
}
