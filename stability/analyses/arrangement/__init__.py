"""The watertight arrangement, paragraph by paragraph."""
