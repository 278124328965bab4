# Each target first installs whatever it lacks. docs/contribute/building.md describes them.
WITH := scripts/setup.sh
WASM := --target wasm32-unknown-unknown
BUNDLES := site tools widget retail engine worker notice generator
# With all their features the bundles share one build of each library.
APPS := $(WASM) $(BUNDLES:%=--package gas-tariff-app-%) --all-features
FEATURES := toml schema files xlsx pdf cli
# The Cargo profile of the site that is served.
PROFILE := quick
SERVED := target/served

BROWSER_TESTS := $(wildcard tests/browser/*.test.js)
BROWSERS := browser other_browsers
# That test drives WebKitGTK under Xvfb, and macOS has neither.
ifeq ($(shell uname),Darwin)
BROWSER_TESTS := $(filter-out %/other-browsers.test.js,$(BROWSER_TESTS))
BROWSERS := browser
endif

.PHONY: serve serve-dist served bundles dist release cli debug-cli toolchain bindgen test-tools bench fuzz
.PHONY: check test test-site test-pages test-apps test-rust test-native test-wasm test-browser test-packages test-install
.PHONY: lint lint-native lint-wasm lint-fuzz lint-js lint-workflow

# Building

serve: toolchain
	$(MAKE) --jobs=2 bindgen bundles
	$(MAKE) --jobs=2 served
	$(WITH) esbuild -- node scripts/serve.js $(SERVED)

bundles:
	$(WITH) wasm -- cargo build --locked $(APPS) --profile $(PROFILE)

# Without wasm-opt, Trunk's part is only this rule, and Trunk takes longer to compile than the bundles.
target/bound/$(PROFILE)/gas-tariff-app-%.js: target/wasm32-unknown-unknown/$(PROFILE)/%.wasm
	$(WITH) bindgen -- wasm-bindgen --target web --out-dir $(@D) --out-name gas-tariff-app-$* $<

served: $(BUNDLES:%=target/bound/$(PROFILE)/gas-tariff-app-%.js)
	rm -rf $(SERVED)
	cp -R target/bound/$(PROFILE) $(SERVED)
	$(WITH) esbuild -- node scripts/bundle.js $(SERVED) $(SERVED)-package

dist: toolchain
	$(WITH) trunk bindgen esbuild wasm_opt -- trunk build --release --locked $(TRUNK_FLAGS)
	$(WITH) esbuild -- node scripts/pack.js

# The sitemap names an address, and the zip may be unpacked anywhere.
release: dist
	rm -rf target/release-files
	mkdir target/release-files
	cp target/npm/*.tgz target/release-files
	cd dist && zip -qr ../target/release-files/gas-tariff-default-site.zip . -x sitemap.xml robots.txt

serve-dist: dist
	$(WITH) esbuild -- node scripts/serve.js dist

cli:
	$(WITH) rust -- cargo build --release --locked

# Tools. Targets that run side by side must not both install one, so these come first.

toolchain:
	$(WITH) wasm esbuild -- cargo fetch --locked --quiet

bindgen:
	$(WITH) bindgen

# These are fetched while the code compiles. PREBUILT=prebuilt takes some of them from conda-forge.
test-tools:
	$(WITH) $(PREBUILT) $(BROWSERS) bindgen trunk

# Checking

check: lint-native test-native

# The worker is built for size here, like the other bundles, which saves compiling every library
# again for speed.
test:
	$(WITH) node wasm clippy -- cargo fetch --locked --quiet
	$(MAKE) --jobs=4 test-pages test-apps test-rust PROFILE=z TRUNK_FLAGS='--cargo-profile z --all-features'

test-site: bundles test-tools
	$(MAKE) dist
	$(MAKE) served SERVED=target/served-z

# The browser tests start as soon as the site is built, and use the command line that the native tests built.
test-pages: test-site test-native
	$(MAKE) --assume-old=debug-cli test-browser

# Clippy would lock the folder that Trunk builds in, so it waits for the site.
test-apps: test-site
	nice $(MAKE) lint-wasm
	nice $(MAKE) lint-js lint-workflow

# Nothing waits for these, so they take the time that the site and its tests leave.
test-rust: test-native test-tools
	$(MAKE) test-packages
	nice $(MAKE) test-wasm
	nice $(MAKE) lint-native
	nice $(MAKE) lint-fuzz

test-native:
	$(WITH) rust -- cargo test --locked

test-wasm:
	$(WITH) wasm bindgen browser -- cargo test --locked $(WASM) --package gas-tariff --no-default-features --test examples

# These run against dist/, and include the size budgets.
test-browser: debug-cli
	$(WITH) node $(BROWSERS) -- node --test --test-concurrency=2 --test-reporter=spec $(BROWSER_TESTS)

# Building the native tests builds the command line, with the libraries that they share.
debug-cli:
	$(WITH) rust -- cargo test --locked --no-run --quiet

# Online, Cargo would ask the registry again for each crate.
test-packages:
	$(WITH) rust -- cargo fetch --locked --quiet
	$(WITH) rust -- cargo package --locked --offline --allow-dirty --no-verify

# `--git` installs the last commit, without any changes since. Packing needs a new folder each time, or
# Cargo would build against the crates of the same version that it packed before.
test-install:
	$(WITH) clippy -- cargo clippy --locked --package gas-tariff --no-default-features --lib -- -D warnings
	for feature in $(FEATURES); do $(WITH) rust -- cargo check --locked --package gas-tariff --no-default-features --features $$feature || exit; done
	folder=$$(mktemp -d) && trap 'rm -rf "$$folder"' EXIT && $(WITH) rust -- cargo package --locked --allow-dirty --target-dir "$$folder"
	$(WITH) rust -- cargo install --locked --debug --force --root target/installed --path .
	target/installed/bin/gas-tariff --version
	$(WITH) rust -- cargo install --locked --debug --force --root target/installed --target-dir target --git 'file://$(CURDIR)'
	target/installed/bin/gas-tariff --version

lint: lint-native lint-wasm lint-fuzz lint-js lint-workflow

lint-native:
	$(WITH) clippy -- cargo fmt --all --check
	$(WITH) clippy -- cargo clippy --locked --all-targets -- -D warnings

# The bundles' lint uses their own profile, to share their build of the procedural macros.
lint-wasm:
	$(WITH) wasm clippy -- cargo clippy --locked $(APPS) --package gas-tariff-app-web --profile z -- -D warnings

lint-fuzz:
	$(WITH) clippy -- cargo fmt --check --manifest-path .fuzz/Cargo.toml
	cp Cargo.lock .fuzz/
	$(WITH) clippy -- cargo clippy --manifest-path .fuzz/Cargo.toml --no-default-features --features gas-tariff/cli --target-dir target -- -D warnings

lint-js:
	$(WITH) node -- npx eslint .
	$(WITH) node -- npx tsc -p .
	$(WITH) node -- npx tsc -p static/js/workers

lint-workflow:
	$(WITH) actionlint -- actionlint .github/workflows/*.yml npm/site/templates/pages.yml

bench: dist cli
	$(WITH) node browser duckdb -- node bench/run.js

fuzz:
	$(WITH) fuzz -- scripts/fuzz.sh
