// Runs one job in NTL. Lists are in NTL's own text form, such as [1 2 3].

#include <NTL/ZZXFactoring.h>
#include <NTL/lzz_pXFactoring.h>

#include <functional>
#include <sstream>
#include <string>

using namespace NTL;

static std::function<void()> work;
static std::function<void(std::ostream &)> print;

static void find_factors(vec_pair_ZZX_long &factors, const ZZX &f) {
    ZZ content;
    factor(content, factors, f);
}

static void find_factors(vec_pair_zz_pX_long &factors, zz_pX f) {
    MakeMonic(f);
    CanZass(factors, f);
}

template <class Poly> static bool prepare(const std::string &operation, std::istream &inputs) {
    static Poly f, g, result;
    inputs >> f;
    if (inputs.peek() == '[') inputs >> g;
    print = [](std::ostream &out) { out << result; };
    if (operation == "Product") work = [] { mul(result, f, g); };
    if (operation == "Gcd") work = [] { GCD(result, f, g); };
    if (operation == "Resultant") work = [] { conv(result, resultant(f, g)); };
    if (operation == "Factor") {
        static Vec<Pair<Poly, long>> factors;
        work = [] { find_factors(factors, f); };
        print = [](std::ostream &out) {
            for (const auto &pair : factors) out << pair.a;
        };
    }
    return bool(work);
}

extern "C" bool ntl_prepare(const char *operation, unsigned long modulus, const char *text) {
    std::istringstream inputs(text);
    if (modulus == 0) return prepare<ZZX>(operation, inputs);
    if (modulus % (1 << 23) == 1) {
        zz_p::UserFFTInit(modulus);
    } else {
        zz_p::init(modulus);
    }
    return prepare<zz_pX>(operation, inputs);
}

extern "C" void ntl_run() { work(); }

extern "C" const char *ntl_answer() {
    static std::string text;
    std::ostringstream out;
    print(out);
    text = out.str();
    return text.c_str();
}
