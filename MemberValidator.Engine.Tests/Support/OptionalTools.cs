using System.Reflection;
using MemberValidator.Engine.Tests.Web.Browser;
using Xunit.Sdk;
using Xunit.v3;

[assembly: TestFramework(typeof(MemberValidator.Engine.Tests.OptionalToolsFramework))]

namespace MemberValidator.Engine.Tests;

/// <summary>Marks a test that uses PostgreSQL without taking the provider as an argument.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class NeedsPostgreSqlAttribute : Attribute;

/// <summary>
/// Without PostgreSQL or a browser, leaves their tests out of the run, since each would print a line as it skipped.
/// One test of <see cref="OptionalToolTests"/> skips for them all, and CI fails on that skip.
/// </summary>
public sealed class OptionalToolsFramework : XunitTestFramework
{
    protected override ITestFrameworkDiscoverer CreateDiscoverer(Assembly assembly) =>
        new Discoverer((IXunitTestAssembly)((XunitTestFrameworkDiscoverer)base.CreateDiscoverer(assembly)).TestAssembly);

    private static bool CanRun(IXunitTestMethod test, ITestCase testCase) =>
        (TestDatabase.PostgreSql is not null || !NeedsPostgreSql(test, testCase))
        && (Chromium.Executable is not null || !NeedsBrowser(test));

    private static bool NeedsPostgreSql(IXunitTestMethod test, ITestCase testCase) =>
        test.Method.IsDefined(typeof(NeedsPostgreSqlAttribute))
        || (testCase is XunitTestCase row && row.TestMethodArguments.Contains(Provider.PostgreSql));

    private static bool NeedsBrowser(IXunitTestMethod test) => test.TestClass.Class.GetConstructors()
        .Any(constructor => constructor.GetParameters().Any(parameter => parameter.ParameterType == typeof(Chromium.Process)));

    private sealed class Discoverer(IXunitTestAssembly assembly) : XunitTestFrameworkDiscoverer(assembly)
    {
        protected override ValueTask<bool> FindTestsForMethod(
            IXunitTestMethod testMethod, ITestFrameworkDiscoveryOptions discoveryOptions,
            Func<ITestCase, ValueTask<bool>> discoveryCallback) =>
            base.FindTestsForMethod(
                testMethod, discoveryOptions, found => CanRun(testMethod, found) ? discoveryCallback(found) : new(true));
    }
}
